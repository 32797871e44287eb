package dev.stoker.gc.lifecycle;

import dev.stoker.events.Outcome;
import dev.stoker.events.Reason;
import dev.stoker.gc.lifecycle.Course.Aim;
import dev.stoker.spec.Policy;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The time limits that end an attempt or the application.
 *
 * <p>A deadline judges by the reports that have arrived, and Stoker's own absence must not cost a job its life. So
 * after gc has taken over an attempt, its deadlines hold back until the reports from meanwhile can have been read; and
 * a pod of which the watcher has said nothing at all is not taken for one that failed to start.
 */
final class Deadlines {
    static final Duration CATCH_UP = Duration.ofSeconds(15);
    static final Duration WAIT_FOR_CAUSE = Duration.ofSeconds(10);

    private Deadlines() {}

    static void enforce(Draft app) {
        Long limit = app.definition.policy().deadlines().runMillis();
        if (!app.course.aim().ends() && passed(app, app.course.startedAt(), limit)) {
            String message = "The application ran longer than its limit of " + Times.describe(limit) + ".";
            Attempts.interrupt(app, Aim.FAIL, Reason.TIMED_OUT, message);
            app.warn(Reason.TIMED_OUT.toString(), message);
        }
        Run run = app.live();
        if (run == null) {
            return;
        }
        Pod.Seen seen = run.pod().seen();
        if (run.removed()) {
            if (app.reached(run.orderedAt().plus(WAIT_FOR_CAUSE))) {
                String message = "The driver pod stayed Terminating and was forced out.";
                Attempts.conclude(app, run, new Outcome(Reason.DRIVER_DELETED, null, message, null, null));
            }
        } else if (seen == null || seen.startedAt() == null) {
            start(app, run);
        } else {
            warmUp(app, run, seen);
        }
    }

    private static void start(Draft app, Run run) {
        Pod pod = run.pod();
        if (pod.made() != null && pod.seen() == null) {
            return;
        }
        long limit = Objects.requireNonNullElse(
                app.definition.policy().deadlines().startMillis(),
                app.step.settings.startDeadline().toMillis());
        if (passed(app, run.requestedAt(), limit)) {
            Cause cause = pod.uid() == null ? Cause.SUBMISSION : Cause.SLOW_START;
            timeOut(app, run, cause, "The driver did not start within " + Times.describe(limit) + ".");
        }
    }

    private static void warmUp(Draft app, Run run, Pod.Seen seen) {
        Policy policy = app.definition.policy();
        if (seen.readyAt() == null) {
            Long limit = policy.deadlines().readyMillis();
            if (passed(app, seen.startedAt(), limit)) {
                // Apache does not count this one as a failure of the infrastructure.
                timeOut(
                        app,
                        run,
                        Cause.FAILURE,
                        "The driver did not become ready within " + Times.describe(limit) + ".");
            }
        } else if (run.fleet().peak() < policy.executors().initial()) {
            Long limit = policy.deadlines().executorStartMillis();
            if (passed(app, seen.readyAt(), limit)) {
                timeOut(
                        app,
                        run,
                        Cause.SLOW_START,
                        "The first executors did not start within " + Times.describe(limit) + ".");
            }
        }
    }

    private static void timeOut(Draft app, Run run, Cause cause, String what) {
        String why = StatusMessage.obstacle(app.definition.policy(), run).orElse("");
        Attempts.fail(app, run, cause, Reason.START_TIMED_OUT, Text.sentences(what, why));
    }

    private static boolean passed(Draft app, @Nullable Instant since, @Nullable Long millis) {
        if (since == null || millis == null || millis <= 0 || !app.reached(Times.after(since, millis))) {
            return false;
        }
        Run run = app.live();
        Instant listeningSince = app.step.listeningSince;
        return run == null || !run.requestedAt().isBefore(listeningSince) || app.reached(listeningSince.plus(CATCH_UP));
    }
}
