package dev.stoker.gc.lifecycle.reports;

import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.Reason;
import dev.stoker.gc.lifecycle.attempts.Attempts;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.model.DesiredState;
import dev.stoker.gc.lifecycle.model.Intent;
import dev.stoker.gc.lifecycle.model.Run;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Catches up with the cluster after Kafka was set back, as by a restore. A pod of a later attempt proves decisions that
 * were lost, so the application goes on from that attempt, and none before it runs again.
 */
public final class Adoption {
    private static final Set<Reason> REQUESTED = Set.of(Reason.STOPPED, Reason.SUSPENDED, Reason.SUPERSEDED);

    private Adoption() {}

    /** Not where a request ended the last known attempt after this pod had started: that is the later word. */
    public static boolean applies(WorkingCopy app, DriverObserved pod) {
        Run.Termination termination = app.run == null ? null : app.run.termination();
        boolean overruled = termination != null
                && REQUESTED.contains(termination.outcome().reason())
                && pod.startedAt() != null
                && termination.at().isAfter(pod.startedAt());
        return pod.id().uid().equals(app.definition.uid())
                && pod.id().attempt() > app.attempt()
                && !app.intent.deleting()
                && !overruled
                && !UnmatchedPods.isUnknown(app.context, pod.podUid())
                && !UnmatchedPods.isOver(app.context, app.run, pod.id());
    }

    public static void adopt(WorkingCopy app, DriverObserved pod) {
        ReconcileContext context = app.context;
        Attempts.interrupt(app, DesiredState.RUN, Reason.SUPERSEDED, "Kafka has no record of how this attempt ended.");
        // A lost restart would have reset the run time, and a doubt must not end a running job.
        app.intent = Intent.afresh(null, "");
        Instant began = Collections.min(List.of(context.now, Objects.requireNonNullElse(pod.startedAt(), context.now)));
        Attempts.begin(app, pod.id().attempt(), pod.podName(), began);
        app.warn(
                "DriverAdopted",
                "Driver pod %s is attempt %d, of which Kafka had no record. The application goes on from there."
                        .formatted(pod.podName(), pod.id().attempt()));
    }
}
