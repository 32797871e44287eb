package dev.stoker.gc.lifecycle.history;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ArchivedApplication;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.status.StatusDocument;
import java.util.Map;

/** Closes the record of an application that is removed or replaced, and leaves its last status for the morning after. */
public final class Departure {
    private Departure() {}

    public static void record(WorkingCopy app, String message) {
        ReconcileContext context = app.context;
        app.depart(message);

        // One that is replaced may not have settled yet, since its successor waits for the driver in its stead.
        if (app.intent.settledAt() == null) {
            app.intent = app.intent.withSettledAt(context.now);
        }
        ExecutorTimeline.sample(app);
        ApplicationStatus status = StatusDocument.of(app.snapshot());
        ExecutorCounts executors = status.executors();
        ApplicationStatus last = status.withMessage(app.intent.message())
                .withDriver(null)
                .withQueue(null)
                .withExecutors(new ExecutorCounts(
                        0, 0, executors.finished(), executors.failed(), executors.preempted(), Map.of()))
                .withExpiresAt(null)
                .withDeleting(false)
                .withRemovedAt(context.now);
        context.tx.publish(Topic.EVENTS, new ArchivedApplication(last.namespace(), last.name(), last.uid(), last));
    }
}
