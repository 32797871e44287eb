package dev.stoker.gc.lifecycle.deadlines;

import dev.stoker.events.Outcome;
import dev.stoker.events.Reason;
import dev.stoker.gc.lifecycle.attempts.Attempts;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.model.DesiredState;
import dev.stoker.gc.lifecycle.model.PodState;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.TerminationCause;
import dev.stoker.gc.lifecycle.model.Text;
import dev.stoker.gc.lifecycle.model.Times;
import dev.stoker.gc.lifecycle.status.StatusMessage;
import dev.stoker.spec.Policy;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The time limits that end an attempt or the application.
 *
 * <p>Stoker's own absence must not cost a job its life. So a deadline ends an attempt only on a fresh
 * {@link Inspections look at its pod}. After gc has taken over an attempt, its deadlines also hold back until the
 * other services can have caught up; the time in the submitter's backlog does not count; and a pod of which the watcher has said nothing at all is not taken for one that
 * failed to start.
 */
public final class Deadlines {
    public static final Duration CATCH_UP = Duration.ofSeconds(15);
    public static final Duration WAIT_FOR_CAUSE = Duration.ofSeconds(10);

    /** A step of an attempt's start that took too long. */
    private record Overdue(
            TerminationCause cause, String what, @Nullable Long limit) {}

    private Deadlines() {}

    public static void enforce(WorkingCopy app) {
        Run run = app.live();
        Long limit = app.definition.policy().deadlines().runMillis();
        boolean queued = app.seat != null && app.seat.waits();
        boolean ranOut = !app.intent.desired().ends() && !queued && passed(app, app.intent.runningSince(), limit);
        if (run == null || run.removed()) {
            if (ranOut) {
                endApplication(app, limit);
            } else if (run != null && app.context.reached(run.orderedAt().plus(WAIT_FOR_CAUSE))) {
                String message = "The driver pod stayed Terminating and was forced out.";
                Attempts.conclude(app, run, new Outcome(Reason.DRIVER_DELETED, null, message, null, null));
            }
            return;
        }
        Overdue overdue = ranOut ? null : overdue(app, run);
        if (!ranOut && overdue == null) {
            app.run = run.withInspection(null);
        } else if (Inspections.justLooked(app, run)) {
            if (overdue == null) {
                endApplication(app, limit);
            } else {
                endAttempt(app, run.withInspection(null), overdue);
            }
        }
    }

    private static @Nullable Overdue overdue(WorkingCopy app, Run run) {
        Policy policy = app.definition.policy();
        PodState pod = run.pod();
        PodState.Seen seen = pod.seen();
        if (seen == null || seen.startedAt() == null) {
            long limit = Objects.requireNonNullElse(
                    policy.deadlines().startMillis(),
                    app.context.settings.startDeadline().toMillis());
            TerminationCause cause = pod.uid() == null ? TerminationCause.SUBMISSION : TerminationCause.SLOW_START;
            return (pod.made() == null || seen != null) && passed(app, run.startingSince(), limit)
                    ? new Overdue(cause, "The driver did not start", limit)
                    : null;
        }
        if (seen.readyAt() == null) {
            Long limit = policy.deadlines().readyMillis();
            // Apache does not count this one as a failure of the infrastructure.
            return passed(app, seen.startedAt(), limit)
                    ? new Overdue(TerminationCause.FAILURE, "The driver did not become ready", limit)
                    : null;
        }
        Long limit = policy.deadlines().executorStartMillis();
        return run.executorStats().peak() < policy.executors().initial() && passed(app, seen.readyAt(), limit)
                ? new Overdue(TerminationCause.SLOW_START, "The first executors did not start", limit)
                : null;
    }

    private static void endApplication(WorkingCopy app, @Nullable Long limit) {
        String message = "The application ran longer than its limit of " + Times.describe(limit) + ".";
        Attempts.interrupt(app, DesiredState.FAIL, Reason.TIMED_OUT, message);
        app.warn(Reason.TIMED_OUT.toString(), message);
    }

    private static void endAttempt(WorkingCopy app, Run run, Overdue overdue) {
        String what = overdue.what() + " within " + Times.describe(overdue.limit()) + ".";
        String why = StatusMessage.obstacle(app.definition.policy(), run).orElse("");
        Attempts.fail(app, run, overdue.cause(), Reason.START_TIMED_OUT, Text.sentences(what, why));
    }

    private static boolean passed(WorkingCopy app, @Nullable Instant since, @Nullable Long millis) {
        if (since == null || millis == null || millis <= 0 || !app.context.reached(Times.after(since, millis))) {
            return false;
        }
        Run run = app.live();
        Instant listeningSince = app.context.listeningSince;
        return run == null
                || run.inspection() != null
                || !run.requestedAt().isBefore(listeningSince)
                || app.context.reached(listeningSince.plus(CATCH_UP));
    }
}
