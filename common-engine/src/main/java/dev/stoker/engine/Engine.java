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
import java.util.function.Predicate;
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
        if (input instanceof Message.Announcement announcement) {
            Announcements.take(tx, announcement, listeners(stores));
            return tx.decision();
        }
        if (input instanceof Message.Sweep sweep) {
            Announcements.sweep(tx, sweep.announcement(), sweep.key().toString(), listeners(stores));
            return tx.decision();
        }
        Controller.Reconciler object = open(tx);
        if (input instanceof Input.Command command) {
            Answer answer = Idempotency.byRequestId(tx, command.sender(), () -> object.handle(command));
            Status after = reconcile(tx, object);
            Status subject = after != null && after.uid().equals(answer.uid()) ? after : null;
            RequestAnswered answered = RequestAnswered.about(
                            command.sender().requestId(),
                            tx.key(),
                            now,
                            answer.result(),
                            answer.message(),
                            List.of(),
                            subject)
                    .withFaults(answer.faults())
                    .withWarnings(answer.warnings());
            if (answer.result() == Result.CREATED && !object.inEffect()) {
                HeldAnswer.hold(tx, answered);
            } else {
                tx.publish(Topic.EVENTS, answered);
            }
            return tx.decision();
        }
        boolean owedStatus = false;
        if (input instanceof Message.CreateChild create) {
            owedStatus = createChild(tx, object, create);
        } else if (input instanceof Message.DeleteChild delete) {
            deleteChild(tx, object, delete);
        } else if (!(input instanceof Input.Tick) && !(input instanceof Message.LookUpChild)) {
            object.observe(input);
        }
        Status after = reconcile(tx, object);
        if (input instanceof Message.LookUpChild lookUp) {
            OwnerLink.answer(tx, lookUp, after);
        } else if (owedStatus && !tx.statusChanged()) {
            OwnerLink.report(tx, after);
        }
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
        return controller(tx.key().kind()).open(tx);
    }

    private Predicate<String> listeners(StoreReader stores) {
        return key -> controller(ObjectKey.APPLICATIONS).listens(stores, key);
    }

    private Controller controller(String kind) {
        return controllers.stream()
                .filter(controller -> controller.kind().equals(kind))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("This release of gc has no kind " + kind));
    }

    private static @Nullable Status reconcile(Transaction tx, Controller.Reconciler object) {
        Status after = object.reconcile();
        if (after == null && tx.lastStatus() != null) {
            // One that ends and is removed in the same decision would take its outcome with it.
            OwnerLink.report(tx, tx.lastStatus());
        }
        if (tx.statusChanged()) {
            OwnerLink.report(tx, after);
        }
        return after;
    }

    /** Returns whether the object is that owner's. An owner asks again when messages were lost, hence the receipt. */
    private boolean createChild(Transaction tx, Controller.Reconciler object, Message.CreateChild create) {
        SubmitRequested request = new SubmitRequested(
                create.requestId(),
                Mode.CREATE,
                null,
                create.manifest(),
                tx.key().namespace(),
                Map.of(),
                create.owner().key().toString(),
                null);
        Answer answer = Idempotency.byRequestId(tx, Sender.of(request), () -> perform(tx, object, request));
        if (answer.result() == Result.CREATED) {
            OwnerLink.create(tx, create.owner(), Objects.requireNonNull(answer.uid()));
        }
        boolean owned = isOwnedBy(tx, create.owner());
        if (!owned) {
            OwnerLink.tell(tx, create.owner(), null, answer.result() == Result.REPEATED ? null : answer.message());
        }
        return owned;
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
