package dev.stoker.gc.lifecycle.queueing;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.ResourceRequests;
import dev.stoker.gc.lifecycle.context.EventReasons;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.model.DesiredState;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.Seat;
import dev.stoker.kinds.queue.QueueMessage;
import dev.stoker.kinds.queue.QueueMessage.Epoch;
import dev.stoker.spec.Priority;
import dev.stoker.spec.sizing.Charge;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an application's claim in line with what it is and wants. Every decision calls {@link #review}, so no way of ending
 * needs a rule of its own to give the place back. It keeps these properties:
 *
 * <ul>
 *   <li>where a queue applies, an attempt begins only with a place for its whole charge;
 *   <li>a place is held through retries, and until the last driver has ended or is gone;
 *   <li>a live attempt is counted by the queue that applies, also where that came later.
 * </ul>
 */
public final class Seats {
    /** A queue that exists. */
    private record Queue(String name, Epoch epoch) {}

    private Seats() {}

    /** Whether the attempt that is due may begin. If not, the application has claimed a place. */
    public static boolean admits(WorkingCopy app) {
        if (app.seat != null) {
            return !app.seat.waits();
        }
        String label = label(app);
        Queue queue = applying(app, label);
        if (label != null && (queue == null || !queue.name().equals(label))) {
            app.warn(
                    "QueueNotFound",
                    "Namespace " + app.context.key.namespace() + " has no queue " + label + ", so the application "
                            + (queue == null ? "starts at once." : "joins the queue " + queue.name() + "."));
        }
        if (queue != null) {
            join(app, queue, false);
            app.note("Queued", "It asks queue " + queue.name() + " for a place.");
        }
        return queue == null;
    }

    public static void review(WorkingCopy app) {
        Seat seat = app.seat;
        if (seat == null) {
            Queue queue = app.live() == null ? null : applying(app, label(app));
            if (queue != null) {
                join(app, queue, true);
            }
            return;
        }
        DesiredState desired = app.intent.desired();
        boolean wanted = seat.uid().equals(app.definition.uid())
                && (desired == DesiredState.START || desired == DesiredState.RUN);
        // While a driver may run, the claim stands for that driver, and not for a spec that was applied since.
        boolean idle = !driverMayRun(app.run);
        String label = idle ? label(app) : seat.label();
        Queue queue = applying(app, label);
        if (idle && !wanted) {
            leave(app, seat);
        } else if (queue == null) {
            leave(app, seat);
            app.note("LeftQueue", "Queue " + seat.place().name() + " no longer applies.");
        } else {
            renew(app, seat, queue, label, idle);
        }
    }

    /** Repeats the claim, so that a queue which is gone says so. One that exists asks for a new claim by itself. */
    public static void claimAgain(WorkingCopy app) {
        if (app.seat != null) {
            claim(app, app.seat);
        }
    }

    static void endWait(WorkingCopy app, Seat seat) {
        app.intent = app.intent.afterWaiting(seat.place().since(), app.context.now);
    }

    static void admit(WorkingCopy app, Seat seat) {
        endWait(app, seat);
        app.seat = seat.withPlace(seat.place().withAdmittedAt(app.context.now).withPosition(null))
                .withMessage(null);
        app.note(EventReasons.ADMITTED, "Queue " + seat.place().name() + " has given it a place.");
    }

    private static void renew(WorkingCopy app, Seat seat, Queue queue, @Nullable String label, boolean idle) {
        QueuePlace old = seat.place();
        QueuePlace place = old.withName(queue.name());
        if (idle) {
            place = place.withCharge(charge(app)).withPriority(seat.waits() ? priority(app) : old.priority());
        }
        boolean moves = !queue.name().equals(old.name());
        boolean grows = place.charge().cpuMillis() > old.charge().cpuMillis()
                || place.charge().memoryBytes() > old.charge().memoryBytes();
        if ((moves && !Objects.equals(label, seat.label())) || (grows && !seat.waits())) {
            leave(app, seat);
            app.note("LeftQueue", "It gives up its place in queue " + old.name() + ", since it now needs another.");
            return;
        }
        if (seat.waits() && app.live() != null) {
            // A restore has set the application back to before its admission.
            place = place.withAdmittedAt(app.context.now).withPosition(null);
        }
        if (place.equals(old) && queue.epoch().equals(seat.epoch())) {
            app.seat = seat.withLabel(label);
            return;
        }
        if (moves) {
            release(app, seat);
        }
        claim(
                app,
                seat.withLabel(label).withPlace(place).withEpoch(queue.epoch()).withClaims(seat.claims() + 1));
    }

    private static void join(WorkingCopy app, Queue queue, boolean live) {
        ReconcileContext context = app.context;
        QueuePlace place =
                new QueuePlace(queue.name(), null, priority(app), context.now, live ? context.now : null, charge(app));
        claim(
                app,
                new Seat(
                        app.definition.uid(),
                        app.revision(),
                        0,
                        queue.epoch(),
                        label(app),
                        place,
                        live ? null : app.attempt(),
                        null));
    }

    private static void claim(WorkingCopy app, Seat seat) {
        app.seat = seat;
        app.context.tx.send(key(app, seat.place().name()), seat.claim());
    }

    private static void leave(WorkingCopy app, Seat seat) {
        if (seat.waits()) {
            endWait(app, seat);
        }
        release(app, seat);
        app.seat = null;
    }

    private static void release(WorkingCopy app, Seat seat) {
        if (existing(app, seat.place().name()) != null) {
            app.context.tx.send(key(app, seat.place().name()), new QueueMessage.Release(seat.claimId()));
        }
    }

    private static boolean driverMayRun(@Nullable Run run) {
        return run != null
                && !run.removed()
                && (run.termination() == null || !run.termination().observed());
    }

    private static @Nullable Queue applying(WorkingCopy app, @Nullable String label) {
        Queue named = label == null ? null : existing(app, label);
        return named == null ? existing(app, QueuePlace.DEFAULT) : named;
    }

    /** That its own queue is gone, an application believes from that queue alone: the announcement may just have been lost. */
    private static @Nullable Queue existing(WorkingCopy app, String name) {
        ObjectKey key = key(app, name);
        Epoch epoch = app.context.tx.announced(key, Epoch.class);
        if (epoch == null
                && app.seat != null
                && app.seat.place().name().equals(name)
                && !key.equals(app.context.wokenBy)) {
            epoch = app.seat.epoch();
        }
        return epoch == null ? null : new Queue(name, epoch);
    }

    private static ObjectKey key(WorkingCopy app, String queue) {
        return new ObjectKey(QueueStatus.KIND, app.context.key.namespace(), queue);
    }

    private static @Nullable String label(WorkingCopy app) {
        String label = app.definition.labels().get(QueuePlace.LABEL);
        return label == null || label.isEmpty() ? null : label;
    }

    private static int priority(WorkingCopy app) {
        return Priority.of(app.context.spec().annotations());
    }

    private static ResourceRequests charge(WorkingCopy app) {
        Charge charge = Charge.of(app.context.spec().workload(), app.context.sparkDefaults());
        return new ResourceRequests(charge.cpuMillis(), charge.memoryBytes());
    }
}
