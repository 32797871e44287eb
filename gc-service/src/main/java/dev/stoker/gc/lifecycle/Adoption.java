package dev.stoker.gc.lifecycle;

import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.Reason;
import dev.stoker.gc.lifecycle.Course.Aim;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Catches up with the cluster after Kafka was set back, as by a restore. A pod of a later attempt proves decisions that
 * were lost, so the application goes on from that attempt, and none before it runs again.
 */
final class Adoption {
    private static final Set<Reason> REQUESTED = Set.of(Reason.STOPPED, Reason.SUSPENDED, Reason.SUPERSEDED);

    private Adoption() {}

    /** Not where a request ended the last known attempt after this pod had started: that is the later word. */
    static boolean applies(Draft app, DriverObserved pod) {
        Run.Ending ending = app.run == null ? null : app.run.ending();
        boolean overruled = ending != null
                && REQUESTED.contains(ending.outcome().reason())
                && pod.startedAt() != null
                && ending.at().isAfter(pod.startedAt());
        return pod.id().uid().equals(app.definition.uid())
                && pod.id().attempt() > app.attempt()
                && !app.course.deleting()
                && !overruled;
    }

    static void adopt(Draft app, DriverObserved pod) {
        Step step = app.step;
        Attempts.interrupt(app, Aim.RUN, Reason.SUPERSEDED, "Kafka has no record of how this attempt ended.");
        // A lost restart would have reset the run time, and a doubt must not end a running job.
        app.course = Course.afresh(null, "");
        Instant began = Collections.min(List.of(step.now, Objects.requireNonNullElse(pod.startedAt(), step.now)));
        Attempts.begin(app, pod.id().attempt(), pod.podName(), began);
        app.warn(
                "DriverAdopted",
                "Driver pod %s is attempt %d, of which Kafka had no record. The application goes on from there."
                        .formatted(pod.podName(), pod.id().attempt()));
    }
}
