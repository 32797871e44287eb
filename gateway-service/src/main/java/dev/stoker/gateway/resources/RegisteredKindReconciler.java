package dev.stoker.gateway.resources;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.ResourceRef;
import dev.stoker.gateway.resources.model.ResourceObject;
import dev.stoker.gateway.resources.plan.SubmitResult;
import dev.stoker.gateway.resources.status.TerminalStatus;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Handles the objects of any kind but applications. Each generation goes to gc as an apply, and the kind's status comes
 * back to the object, with its {@code warnings}, and a field {@code refusal} where gc refused that generation.
 */
final class RegisteredKindReconciler implements ResourceReconciler<ResourceObject> {
    private record PlainObject(KindNames kind, JsonNode json) implements ResourceObject {}

    private final ControllerContext context;
    private final ResourceClient<ResourceObject> client;
    /** gc stores nothing of a refused generation, so without this it would be sent at every change. */
    private final Map<ObjectKey, SubmitResult> results = new ConcurrentHashMap<>();

    RegisteredKindReconciler(KindNames kind, ControllerContext context) {
        this.context = context;
        this.client = new ResourceClient<>(context.kubernetes(), kind, json -> new PlainObject(kind, json));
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
        ObjectStatus stored = stored(key);
        ResourceRef owner = stored == null || stored.deleting() ? null : stored.resource();
        if (owner != null && (object == null || !object.uid().equals(owner.uid()))) {
            // The cache may lag or be incomplete, so only the API server's word proves a deletion.
            if ((deleted == null || !deleted.uid().equals(owner.uid())) && !client.isGone(key, owner.uid())) {
                return Optional.empty();
            }
            context.ask(
                    key,
                    id -> new ActionRequested(
                            id,
                            key.kind(),
                            key.namespace(),
                            key.name(),
                            ActionRequested.DELETE,
                            ResourceObject.USER,
                            owner));
        }
        if (object == null) {
            results.remove(key);
        } else if (object.installation().isEmpty()) {
            apply(client.reserve(object, context.installation()));
        } else if (object.installation().get().equals(context.installation())) {
            apply(object);
        }
        return Optional.empty();
    }

    private void apply(ResourceObject object) {
        ObjectKey key = object.key();
        SubmitResult last = results.get(key);
        TerminalStatus refusal = last != null && last.submitted().equals(object.ref()) ? last.refusal() : null;
        ObjectStatus stored = stored(key);
        ResourceRef applied = stored != null && object.owns(stored) ? stored.resource() : null;
        if (refusal == null && (applied == null || applied.generation() < object.generation())) {
            SubmitResult result =
                    SubmitResult.of(object.ref(), context.ask(key, id -> object.submission(id, object.ref())));
            results.put(key, result);
            refusal = result.refusal();
            stored = stored(key);
        }
        ObjectNode status = stored != null && object.owns(stored) && stored.status() instanceof ObjectNode own
                ? own.deepCopy()
                : JsonNodeFactory.instance.objectNode();
        if (stored != null && object.owns(stored)) {
            putWarnings(status, stored.warnings());
        }
        if (refusal != null) {
            putWarnings(
                    status.putObject("refusal")
                            .put("reason", refusal.type().reason())
                            .put("message", refusal.message()),
                    refusal.warnings());
        }
        if (!status.equals(object.status()) && context.leading().getAsBoolean()) {
            client.writeStatus(object, status);
        }
    }

    private static void putWarnings(ObjectNode holder, List<String> warnings) {
        if (!warnings.isEmpty()) {
            warnings.forEach(holder.putArray("warnings")::add);
        }
    }

    private @Nullable ObjectStatus stored(ObjectKey key) {
        return context.readModel().status(key, ObjectStatus.class).orElse(null);
    }
}
