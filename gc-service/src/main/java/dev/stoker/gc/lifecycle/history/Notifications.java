package dev.stoker.gc.lifecycle.history;

import dev.stoker.events.Notification;
import dev.stoker.events.Reason;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.model.Definition;
import dev.stoker.gc.lifecycle.model.DesiredState;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.TerminationCause;
import dev.stoker.gc.lifecycle.status.StatusDocument;
import dev.stoker.spec.Subscription;
import dev.stoker.spec.Subscription.Occasion;
import java.util.List;

/** Orders the messages that an application has subscribed to. They are committed with the decision that they tell of. */
public final class Notifications {
    private Notifications() {}

    /** The application has just become final. */
    public static void settled(WorkingCopy app) {
        if (app.intent.desired() == DesiredState.SUCCEED) {
            send(app, List.of(Occasion.SUCCESS));
        } else if (app.intent.desired() == DesiredState.FAIL) {
            send(app, isDisruption(app) ? List.of(Occasion.FAILURE, Occasion.PREEMPTION) : List.of(Occasion.FAILURE));
        }
    }

    /** An attempt has just ended, and the restart policy asks for another. */
    public static void retrying(WorkingCopy app) {
        if (app.intent.reason() == Reason.COMPLETED) {
            send(app, List.of(Occasion.SUCCESS));
        } else {
            send(app, List.of(isDisruption(app) ? Occasion.PREEMPTION : Occasion.RETRY));
        }
    }

    private static boolean isDisruption(WorkingCopy app) {
        Reason reason = app.intent.reason();
        return reason != null && TerminationCause.of(reason) == TerminationCause.DISRUPTION;
    }

    /** One event gives one message: as the first of the occasions that it is, and that is subscribed to. */
    private static void send(WorkingCopy app, List<Occasion> occasions) {
        Subscription subscription = app.definition.subscription();
        if (subscription != null) {
            occasions.stream()
                    .filter(subscription.occasions()::contains)
                    .limit(1)
                    .flatMap(occasion ->
                            subscription.destinations().stream().map(name -> notification(app, occasion, name)))
                    .forEach(notification -> app.context.tx.publish(Topic.EVENTS, notification));
        }
    }

    private static Notification notification(WorkingCopy app, Occasion occasion, String destination) {
        Definition definition = app.definition;
        // A queue's refusal is no attempt, and must not pass for the end of the last one.
        boolean refused = app.seat != null && app.seat.waits();
        Run.Termination end = app.run == null || refused ? null : app.run.termination();
        return new Notification(
                definition.uid() + "-" + app.attempt() + "-" + occasion + (refused ? "-" + app.revision() : ""),
                destination,
                occasion,
                app.context.now,
                definition.key().namespace(),
                definition.key().name(),
                definition.uid(),
                app.attempt(),
                StatusDocument.state(app.snapshot()),
                app.intent.reason(),
                app.intent.message(),
                end == null ? null : end.outcome().error(),
                definition.labels());
    }
}
