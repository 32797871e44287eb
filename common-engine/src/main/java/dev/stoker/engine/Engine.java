package dev.stoker.engine;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.Request;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.Status;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.events.UnreadableRecordException;
import dev.stoker.spec.InvalidManifestException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides what an input does to the object of its key, with the help of that kind's controller.
 *
 * <p>It keeps these properties for every kind, under any order and repetition of inputs:
 *
 * <ul>
 *   <li>every command gets an answer, and a request id acts once;
 *   <li>an object that waits for a time has a timer for it;
 *   <li>an owner hears of each status of its child, and of its removal or refusal;
 *   <li>an owner deletes only what it created, and never a successor of that name.
 * </ul>
 */
public final class Engine {
    private final List<Controller> controllers;

    /** @param controllers in the order in which they are offered a record */
    public Engine(List<Controller> controllers) {
        this.controllers = List.copyOf(controllers);
    }

    /** The input that a record means, or null if no kind reads it. */
    public @Nullable Input read(TopicRecord record) throws InvalidManifestException, UnreadableRecordException {
        for (Controller controller : controllers) {
            Input input = controller.read(record);
            if (input != null) {
                return input;
            }
        }
        return null;
    }

    public Decision decide(StoreReader stores, Input input, Instant now) {
        Transaction tx = new Transaction(stores, input.key(), now);
        Controller.Reconciler object = open(tx);
        if (input instanceof Input.Command command) {
            Answer answer = Idempotency.byRequestId(tx, command.sender(), () -> object.handle(command));
            Status after = reconcile(tx, object);
            Status subject = after != null && after.uid().equals(answer.uid()) ? after : null;
            tx.publish(
                    Topic.EVENTS,
                    RequestAnswered.about(
                                    command.sender().requestId(),
                                    tx.key(),
                                    now,
                                    answer.result(),
                                    answer.message(),
                                    List.of(),
                                    subject)
                            .withWarnings(answer.warnings()));
            return tx.decision();
        }
        if (input instanceof Message.CreateChild create) {
            createChild(tx, object, create);
        } else if (input instanceof Message.DeleteChild delete) {
            deleteChild(tx, object, delete);
        } else if (!(input instanceof Input.Tick)) {
            object.observe(input);
        }
        var unused = reconcile(tx, object);
        return tx.decision();
    }

    /** What to write again about one object after topics were lost, and its timer where the timers were. */
    public Decision recover(StoreReader stores, ObjectKey key, Set<Topic> lost, boolean timersLost, Instant now) {
        Transaction tx = new Transaction(stores, key, now);
        Status status = open(tx).republish(lost);
        if (lost.contains(Topic.REKEYED)) {
            OwnerLink.report(tx, status);
        }
        Timed timed = timersLost ? tx.load(Timed.class) : null;
        if (timed != null && timed.wakeAt() != null) {
            tx.setTimer(timed.wakeAt(), key.toString());
        }
        return tx.decision();
    }

    /** The one field of a stored object that every kind has. */
    private record Timed(@Nullable Instant wakeAt) implements Transaction.Stored {}

    private Controller.Reconciler open(Transaction tx) {
        return controllers.stream()
                .filter(controller -> controller.kind().equals(tx.key().kind()))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(
                        "This release of gc has no kind " + tx.key().kind()))
                .open(tx);
    }

    private static @Nullable Status reconcile(Transaction tx, Controller.Reconciler object) {
        Status after = object.reconcile();
        if (tx.statusChanged()) {
            OwnerLink.report(tx, after);
        }
        return after;
    }

    private void createChild(Transaction tx, Controller.Reconciler object, Message.CreateChild create) {
        Answer answer = perform(
                tx,
                object,
                new SubmitRequested(
                        create.requestId(),
                        Mode.CREATE,
                        null,
                        create.manifest(),
                        tx.key().namespace(),
                        Map.of(),
                        create.owner().key().toString(),
                        null));
        if (answer.result() == Result.CREATED) {
            OwnerLink.create(tx, create.owner(), Objects.requireNonNull(answer.uid()));
        } else if (!isOwnedBy(tx, create.owner())) {
            OwnerLink.tell(tx, create.owner(), null, answer.message());
        }
    }

    private void deleteChild(Transaction tx, Controller.Reconciler object, Message.DeleteChild delete) {
        ObjectKey key = tx.key();
        if (isOwnedBy(tx, delete.owner())) {
            var unused = perform(
                    tx,
                    object,
                    new ActionRequested(
                            delete.requestId(),
                            key.kind(),
                            key.namespace(),
                            key.name(),
                            ActionRequested.DELETE,
                            delete.owner().key().toString(),
                            null));
        } else {
            OwnerLink.tell(tx, delete.owner(), null, null);
        }
    }

    private static boolean isOwnedBy(Transaction tx, Message.Owner owner) {
        OwnerLink link = OwnerLink.of(tx);
        return link != null && link.owner().equals(owner);
    }

    /** A message arrives once, so its request needs no receipt. */
    private Answer perform(Transaction tx, Controller.Reconciler object, Request request) {
        try {
            return read(request) instanceof Input.Command command
                            && command.key().equals(tx.key())
                    ? object.handle(command)
                    : new Answer(Result.INVALID, "The manifest is not that of " + tx.key() + ".", null);
        } catch (InvalidManifestException | UnreadableRecordException e) {
            return new Answer(Result.INVALID, String.valueOf(e.getMessage()), null);
        }
    }
}
