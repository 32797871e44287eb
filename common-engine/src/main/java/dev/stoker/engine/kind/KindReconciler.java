package dev.stoker.engine.kind;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stoker.engine.Answer;
import dev.stoker.engine.Controller;
import dev.stoker.engine.HeldAnswer;
import dev.stoker.engine.Idempotency;
import dev.stoker.engine.Input;
import dev.stoker.engine.Message;
import dev.stoker.engine.Sender;
import dev.stoker.engine.StoreReader;
import dev.stoker.engine.Transaction;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.Status;
import dev.stoker.events.Topic;
import dev.stoker.spec.Fault;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One decision about an object of a registered kind: its creation, update and cascading deletion, and its status. The
 * kind's controller is called once, with what triggered the decision.
 */
final class KindReconciler<P, S> implements Controller.Reconciler {
    private final Kind<P, S> kind;
    private final Transaction tx;
    private final String title;
    private final @Nullable StoredObject before;
    private @Nullable LiveObject object;
    private boolean controlled;

    KindReconciler(Kind<P, S> kind, Transaction tx) {
        this.kind = kind;
        this.tx = tx;
        this.title = kind.names().kind() + " " + tx.key().namespacedName();
        this.before = tx.load(StoredObject.class);
        this.object = before == null ? null : new LiveObject(tx, before);
    }

    @Override
    public Answer handle(Input.Command command) {
        if (!(command instanceof KindInput.Apply apply)) {
            return object == null
                    ? new Answer(Result.NOT_FOUND, "There is no " + title + ".", null)
                    : act(object, (KindInput.Act) command);
        }
        List<Fault> warnings = apply.warnings();
        String key = apply.idempotencyKey();
        return key == null || key.isBlank()
                ? apply(apply).withWarnings(warnings)
                : Idempotency.byKey(
                        tx, key, Idempotency.digest(apply.manifest()), other -> false, warnings, () -> apply(apply));
    }

    @Override
    public void observe(Input input) {
        if (object == null) {
            if (input instanceof Message.Notice notice && kind.announces()) {
                // The sender has not heard that it is gone, and that word may have been lost.
                tx.send(new Message.Announcement(tx.key(), null));
                tx.send(new Message.Wake(notice.from(), tx.key()));
            }
        } else if (input instanceof Message.Notice notice) {
            control(object, new Trigger.Received(notice));
        } else if (input instanceof Message.Swept swept) {
            control(object, new Trigger.Swept(swept.announcement()));
        } else if (input instanceof Message.ChildChanged change
                && change.ownerUid().equals(object.stored.uid())) {
            object.track(change.child(), change.status());
            if (object.stored.deleting()
                    && change.status() != null
                    && !change.status().deleting()) {
                // After a restore, a child can turn up that was not among those to delete.
                object.deleteChild(change.child());
            }
            control(object, new Trigger.ChildUpdate(change));
        }
    }

    @Override
    public @Nullable Status reconcile() {
        if (object == null) {
            return null;
        }
        if (!controlled) {
            control(object, new Trigger.TimePassed());
        }
        object.flushEvents();
        if (object.stored.deleting() && object.stored.children().isEmpty()) {
            object.remove(title + " was removed.");
            if (kind.announces()) {
                tx.send(new Message.Announcement(tx.key(), null));
            }
            tx.publishStatus(kind.names().statusTopic(), null);
            tx.save(before, null);
            return null;
        }
        StoredObject after = object.stored.withWakeAt(tx.wakeAt());
        ObjectStatus status = statusOf(after);
        if (before == null || (!before.equals(after) && !statusOf(before).equals(status))) {
            after = after.withCounters(after.counters().nextRevision()).withUpdatedAt(tx.now());
            status = statusOf(after);
            tx.publishStatus(kind.names().statusTopic(), status);
        }
        if (before != null && !inEffect(before) && inEffect(after)) {
            HeldAnswer.release(tx, status);
        }
        tx.save(before, after);
        return status;
    }

    @Override
    public boolean inEffect() {
        return object == null || inEffect(object.stored);
    }

    @Override
    public @Nullable Status republish(Set<Topic> lost) {
        if (object == null) {
            return null;
        }
        if (lost.contains(kind.names().statusTopic())) {
            tx.publish(kind.names().statusTopic(), statusOf(object.stored));
        }
        if (!lost.contains(Topic.REKEYED)) {
            return statusOf(object.stored);
        }
        object.lookUpChildren(true);
        if (object.stored.deleting()) {
            object.delete();
        } else {
            control(object, new Trigger.MessagesLost());
            object.lookUpChildren(false);
        }
        return reconcile();
    }

    private Answer apply(KindInput.Apply apply) {
        Sender sender = apply.sender();
        ResourceRef resource = sender.resource();
        ResourceRef owner = object == null ? null : object.stored.resource();
        if (object != null && resource != null && owner != null && sender.is(owner)) {
            // An edit of labels or annotations makes no new generation.
            return resource.generation() >= owner.generation()
                    ? update(object, apply)
                    : answer(object, Result.UNCHANGED, "A later generation of the object was already applied.");
        }
        if (tx.wasRemoved(resource)) {
            return new Answer(
                    Result.REPEATED, "This generation of the object was applied, and has been removed.", null);
        }
        if (object == null || object.stored.deleting() || sender.succeeds(owner)) {
            return create(apply);
        }
        if (resource != null || owner != null) {
            return notTheOwner(object);
        }
        return apply.mayUpdate() || apply.manifest().sameAs(object.stored.manifest())
                ? update(object, apply)
                : answer(
                        object,
                        Result.CONFLICT,
                        title
                                + " already exists with another spec. Apply the manifest to update it, delete it first, or choose another name.");
    }

    private Answer create(KindInput.Apply apply) {
        if (object != null) {
            object.delete();
            object.remove(title + " was replaced by a new one of the same name.");
        }
        ResourceRef resource = apply.sender().asOwner();
        JsonNode state = Kinds.json(kind.initialState(parse(apply.manifest().spec(), kind.specType())));
        object = new LiveObject(
                tx,
                new StoredObject(
                        resource == null ? apply.freshUid() : resource.uid(),
                        apply.manifest(),
                        resource,
                        state,
                        List.of(),
                        false,
                        tx.countersFor(resource),
                        tx.now(),
                        tx.now(),
                        null,
                        null));
        object.event("Created", title + " was created.", false, apply.sender());
        control(object, new Trigger.SpecApplied(apply.takenOver()));
        return answer(object, Result.CREATED, title + " was created.");
    }

    private Answer update(LiveObject live, KindInput.Apply apply) {
        KindManifest old = live.stored.manifest();
        live.stored = live.stored
                .withManifest(apply.manifest())
                .withResource(apply.sender().asOwner());
        boolean drifted = apply.mayUpdate() && kind.hasDrifted(specOf(live.stored), stateOf(live.stored));
        if (!drifted && old.sameAs(apply.manifest())) {
            return answer(live, Result.UNCHANGED, title + " is unchanged.");
        }
        live.event("Updated", title + " was updated.", false, apply.sender());
        if (drifted || !old.spec().equals(apply.manifest().spec())) {
            control(live, new Trigger.SpecApplied(MissingNode.getInstance()));
        }
        return answer(live, Result.UPDATED, title + " was updated.");
    }

    private Answer act(LiveObject live, KindInput.Act act) {
        boolean deletes = act.action().equals(ActionRequested.DELETE);
        ResourceRef owner = live.stored.resource();
        if (!act.sender().is(owner) && (act.sender().resource() != null || (deletes && owner != null))) {
            return notTheOwner(live);
        }
        if (live.stored.deleting()) {
            return answer(live, deletes ? Result.UNCHANGED : Result.CONFLICT, title + " is being deleted.");
        }
        if (deletes) {
            if (act.parameters().equals(ActionRequested.ORPHAN)) {
                live.stored = live.stored.withChildren(List.of());
            }
            live.delete();
        } else {
            control(live, new Trigger.Action(act.action(), act.parameters()));
        }
        Answer answer = Objects.requireNonNullElseGet(
                live.answer, () -> answer(live, Result.DONE, "The request to " + act.action() + " was taken."));
        if (answer.result() == Result.DONE) {
            String reason = Stream.of(act.action().split("-"))
                    .map(word -> word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
                    .collect(Collectors.joining("", "", "Requested"));
            live.event(reason, answer.message(), false, act.sender());
        }
        return answer;
    }

    private void control(LiveObject live, Trigger trigger) {
        controlled = true;
        if (!live.stored.deleting()) {
            S next = kind.reconcile(specOf(live.stored), stateOf(live.stored), trigger, live);
            live.stored = live.stored.withState(Kinds.json(next));
        }
    }

    private ObjectStatus statusOf(StoredObject stored) {
        ObjectKey key = tx.key();
        return new ObjectStatus(
                key.kind(),
                key.namespace(),
                key.name(),
                stored.uid(),
                stored.counters().revision(),
                stored.manifest().labels(),
                stored.createdAt(),
                stored.updatedAt(),
                stored.deleting(),
                stored.resource(),
                stored.manifest().warnings(),
                Kinds.json(kind.status(specOf(stored), stateOf(stored))));
    }

    private boolean inEffect(StoredObject stored) {
        return kind.inEffect(stateOf(stored));
    }

    private S stateOf(StoredObject stored) {
        return parse(stored.state(), kind.stateType());
    }

    private P specOf(StoredObject stored) {
        return parse(stored.manifest().spec(), kind.specType());
    }

    private Answer notTheOwner(LiveObject live) {
        return answer(
                live,
                Result.CONFLICT,
                live.stored.resource() == null
                        ? title
                                + " was made by HTTP or Kafka, and no custom resource owns it. Delete it that way, or choose another name."
                        : title + " belongs to a custom resource. Change or delete that with kubectl.");
    }

    private static Answer answer(LiveObject live, Result result, String message) {
        return new Answer(result, message, live.stored.uid());
    }

    private static <T> T parse(JsonNode json, Class<T> type) {
        return Objects.requireNonNull(StoreReader.parse(RecordJson.write(json), type));
    }
}
