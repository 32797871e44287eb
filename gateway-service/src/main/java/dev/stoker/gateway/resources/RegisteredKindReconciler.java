package dev.stoker.gateway.resources;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.engine.Idempotency;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.ResourceRef;
import dev.stoker.gateway.resources.model.ResourceObject;
import dev.stoker.gateway.resources.plan.ReconcileAction.RecordEvent;
import dev.stoker.gateway.resources.plan.SubmitResult;
import dev.stoker.gateway.resources.status.PlainStatusFormat;
import dev.stoker.gateway.resources.status.TerminalStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Handles the objects of any kind but applications. Each edit, also of metadata alone, goes to gc as an apply, and the kind's status and
 * events come back to the object.
 */
final class RegisteredKindReconciler implements ResourceReconciler<ResourceObject> {
    private static final Duration HOLD_INTERVAL = Duration.ofSeconds(3);

    private final ControllerContext context;
    private final ResourceClient<ResourceObject> client;
    private final KindSync sync;
    private final ObjectCaches caches;
    /** The digest of each object's generation and manifest, as gc is last known to have had them. */
    private final Map<ObjectKey, String> known = new ConcurrentHashMap<>();

    RegisteredKindReconciler(KindNames kind, ControllerContext context, KindSync sync) {
        this.context = context;
        this.client = ResourceClient.of(context.kubernetes(), kind);
        this.sync = sync;
        this.caches = new ObjectCaches(context);
    }

    /** For a kind whose status is in the {@link PlainStatusFormat}. */
    static RegisteredKindReconciler plain(KindNames kind, ControllerContext context) {
        return new RegisteredKindReconciler(kind, context, (object, stored, refusal, events) -> {
            ObjectNode status = PlainStatusFormat.of(stored, refusal);
            if (!status.equals(object.status())) {
                ResourceClient.of(context.kubernetes(), kind).writeStatus(object, status);
            }
        });
    }

    @Override
    public ResourceClient<ResourceObject> client() {
        return client;
    }

    @Override
    public Optional<Duration> reconcile(
            ObjectKey key, @Nullable ResourceObject cached, @Nullable ResourceObject deleted) {
        if (!context.leading().getAsBoolean()) {
            return Optional.empty();
        }
        ResourceObject object = cached == null || cached.deleting() ? null : cached;
        ObjectStatus stored = stored(key).filter(found -> !found.deleting()).orElse(null);
        ResourceRef owner = stored == null ? null : stored.resource();
        if (stored != null && owner != null && (object == null || !object.uid().equals(owner.uid()))) {
            if (deleted == null || !deleted.uid().equals(owner.uid())) {
                // The cache may lag or be incomplete, so only the API server's word proves a deletion.
                if (!client.isGone(key, owner.uid())) {
                    return Optional.empty();
                }
                sync.checkUnwatchedDeletion(stored);
            }
            boolean orphans = Stream.of(cached, deleted)
                    .anyMatch(seen -> seen != null && seen.uid().equals(owner.uid()) && seen.orphaning());
            context.ask(
                    key,
                    id -> new ActionRequested(
                            id,
                            key.kind(),
                            key.namespace(),
                            key.name(),
                            ActionRequested.DELETE,
                            ResourceObject.USER,
                            owner,
                            orphans ? ActionRequested.ORPHAN : null));
        }
        if (object == null) {
            caches.forget(key);
            known.remove(key);
            return Optional.empty();
        }
        if (object.installation().isEmpty()) {
            return apply(client.reserve(object, context.installation()));
        }
        return object.installation().get().equals(context.installation()) ? apply(object) : Optional.empty();
    }

    private Optional<Duration> apply(ResourceObject object) {
        String digest = Idempotency.digest(List.of(object.generation(), object.manifest()));
        String before = known.get(object.key());
        boolean edited = before == null ? mayBeEdited(object) : !before.equals(digest);
        SubmitResult answer = edited ? null : caches.lastAnswer(object);
        EventRecorder events = caches.events(object);
        long applied = ownedBy(object)
                .map(ObjectStatus::resource)
                .map(ResourceRef::generation)
                .orElse(0L);
        if (edited || (applied < object.generation() && (answer == null || answer.refusal() == null))) {
            Optional<JsonNode> manifest =
                    applied == 0 ? sync.firstManifest(object, events) : Optional.of(object.manifest());
            if (manifest.isEmpty()) {
                return Optional.of(HOLD_INTERVAL);
            }
            // A restored etcd counts generations again, and gc takes none below its own.
            answer = submit(object, manifest.get(), Math.max(object.generation(), applied));
            caches.remember(object, answer);
        }
        known.put(object.key(), digest);
        ObjectStatus stored = ownedBy(object).orElse(null);
        if (context.leading().getAsBoolean()) {
            if (answer != null) {
                recordAnswer(object, stored, answer.refusal());
            }
            sync.show(object, stored, answer == null ? null : answer.refusal(), events);
            if (stored != null) {
                events.forward(object, stored);
            }
        }
        return Optional.empty();
    }

    /** For a new leader. gc's status shows the generation and the labels that it has, but not the annotations. */
    private boolean mayBeEdited(ResourceObject object) {
        JsonNode metadata = object.manifest().path("metadata");
        Map<String, String> labels = new HashMap<>();
        metadata.path("labels").forEachEntry((name, value) -> labels.put(name, value.asText()));
        return metadata.path("annotations").propertyStream().anyMatch(entry -> entry.getKey()
                        .startsWith("stoker.dev/"))
                || ownedBy(object)
                        .filter(stored -> object.ref().equals(stored.resource())
                                && stored.labels().equals(labels))
                        .isEmpty();
    }

    private SubmitResult submit(ResourceObject object, JsonNode manifest, long generation) {
        RequestAnswered answer = send(object, manifest, generation);
        if (answer.result() == RequestAnswered.Result.REPEATED && !client.isGone(object.key(), object.uid())) {
            // gc removed it while the object was missing, as in the wrong cluster. The time exceeds every generation so
            // far.
            answer = send(object, manifest, context.clock().instant().getEpochSecond());
        }
        return SubmitResult.of(object.ref(), answer);
    }

    private RequestAnswered send(ResourceObject object, JsonNode manifest, long generation) {
        ResourceRef as = new ResourceRef(object.kind().group(), object.uid(), generation);
        return context.ask(object.key(), id -> object.submission(id, as, manifest));
    }

    private void recordAnswer(ResourceObject object, @Nullable ObjectStatus stored, @Nullable TerminalStatus refusal) {
        EventRecorder events = caches.events(object);
        Instant now = context.clock().instant();
        List<String> warnings = stored == null ? List.of() : stored.warnings();
        if (refusal != null) {
            warnings = refusal.warnings();
            events.recordOnce(
                    object,
                    stored == null
                            ? new RecordEvent(refusal.type().reason(), refusal.message(), true)
                            : new RecordEvent("EditRefused", refusal.editNotice(), true),
                    now);
        }
        if (!warnings.isEmpty()) {
            events.recordOnce(object, RecordEvent.specWarnings(warnings), now);
        }
    }

    private Optional<ObjectStatus> ownedBy(ResourceObject object) {
        return stored(object.key()).filter(object::owns);
    }

    private Optional<ObjectStatus> stored(ObjectKey key) {
        return context.readModel().status(key, ObjectStatus.class);
    }
}
