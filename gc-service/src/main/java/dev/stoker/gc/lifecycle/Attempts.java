package dev.stoker.gc.lifecycle;

import dev.stoker.events.Outcome;
import dev.stoker.events.Reason;
import dev.stoker.gc.lifecycle.Course.Aim;
import dev.stoker.spec.Policy;
import java.time.Instant;
import java.util.Objects;

/** Starts and ends attempts, and sets the application's course from how one ended. */
final class Attempts {
    /** How many attempts the status document shows. */
    static final int SHOWN = 20;

    private Attempts() {}

    static void start(Draft app) {
        boolean announced = app.run == null && app.course.reason() == null;
        begin(app, app.attempt() + 1, app.step.spec().workload().podName(), app.step.now);
        if (!announced) {
            app.note("DriverRequested", "Attempt " + app.attempt() + " begins.");
        }
    }

    /** Makes that attempt the current one. */
    static void begin(Draft app, int number, String podName, Instant at) {
        app.earlier = AttemptArchive.abridge(app, StatusDocument.attempts(app.freeze()));
        String container = app.step.spec().workload().driver().container();
        app.run = Run.requested(app.advanceTo(number), podName, container, at);
        app.course = app.course.toward(Aim.RUN, null, "");
    }

    /** The driver ended by itself. */
    static void conclude(Draft app, Run run, Outcome told) {
        Step step = app.step;
        Pod.Disruption disruption =
                told.reason() == Reason.DRIVER_DELETED ? run.pod().disruption() : null;
        Outcome outcome = new Outcome(
                disruption == null ? told.reason() : disruption.reason(),
                told.exitCode(),
                disruption == null ? Text.message(step, told.message()) : disruption.message(),
                Times.within(Objects.requireNonNullElse(told.finishedAt(), step.now), run.start(), step.now),
                told.logTail() == null ? null : Text.logTail(step, told.logTail()));
        retryOrEnd(app, run, new Run.Ending(outcome, step.now, true), Cause.of(outcome.reason()));
    }

    /** The attempt is given up although its driver has not ended. */
    static void fail(Draft app, Run run, Cause cause, Reason reason, String message) {
        retryOrEnd(app, run, imposed(app, reason, message), cause);
    }

    /** Ends the attempt, if one is live, without asking the restart policy. */
    static void interrupt(Draft app, Aim aim, Reason reason, String message) {
        Run live = app.live();
        if (live != null) {
            app.run = live.with(imposed(app, reason, message));
        }
        app.course = app.course.toward(aim, reason, message);
    }

    /** Starts over with all retries and the whole run time. Attempt numbers go on. */
    static void afresh(Draft app, String message) {
        interrupt(app, Aim.START, Reason.SUPERSEDED, message);
        app.course = Course.afresh(Reason.SUPERSEDED, message);
        app.tally = Tally.ZERO;
    }

    private static Run.Ending imposed(Draft app, Reason reason, String message) {
        return new Run.Ending(new Outcome(reason, null, message, app.step.now, null), app.step.now, false);
    }

    private static void retryOrEnd(Draft app, Run run, Run.Ending ending, Cause cause) {
        Outcome outcome = ending.outcome();
        app.run = run.with(ending);
        Policy policy = app.definition.policy();
        long disruptionRetries =
                Objects.requireNonNullElse(policy.disruptionRetries(), app.step.settings.disruptionRetries());
        Restarts.Verdict verdict = Restarts.judge(
                policy, disruptionRetries, app.tally, new Restarts.Ended(cause, run.start(), ending.at()));
        String message = Text.sentences(outcome.message(), verdict.why());
        app.tally = verdict.tally();
        Instant retryAt = verdict.retryAt();
        app.course = retryAt == null
                ? app.course.toward(cause == Cause.SUCCESS ? Aim.SUCCEED : Aim.FAIL, outcome.reason(), message)
                : app.course.retrying(outcome.reason(), message, retryAt);
        Progress.arrive(app, () -> noteEnd(app, outcome));
        if (retryAt != null) {
            app.note(EventReasons.RESTARTING, verdict.why());
        }
    }

    private static void noteEnd(Draft app, Outcome outcome) {
        if (outcome.reason() == Reason.COMPLETED) {
            app.note(outcome.reason().toString(), outcome.message());
        } else {
            app.warn(outcome.reason().toString(), outcome.message());
        }
    }
}
