package dev.stoker.gc.lifecycle.attempts;

import dev.stoker.events.Outcome;
import dev.stoker.events.Reason;
import dev.stoker.gc.lifecycle.context.EventReasons;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.failures.Explanations;
import dev.stoker.gc.lifecycle.history.Notifications;
import dev.stoker.gc.lifecycle.model.DesiredState;
import dev.stoker.gc.lifecycle.model.Intent;
import dev.stoker.gc.lifecycle.model.PodState;
import dev.stoker.gc.lifecycle.model.RetryCounts;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.TerminationCause;
import dev.stoker.gc.lifecycle.model.Text;
import dev.stoker.gc.lifecycle.model.Times;
import dev.stoker.gc.lifecycle.status.StatusDocument;
import dev.stoker.spec.Policy;
import java.time.Instant;
import java.util.Objects;

/** Starts and ends attempts, and decides from how one ended what the application does next. */
public final class Attempts {

    private Attempts() {}

    public static void start(WorkingCopy app) {
        boolean announced = app.run == null && app.intent.reason() == null;
        begin(app, app.attempt() + 1, app.context.spec().workload().podName(), app.context.now);
        if (!announced) {
            app.note("DriverRequested", "Attempt " + app.attempt() + " begins.");
        }
    }

    /** Makes that attempt the current one. */
    public static void begin(WorkingCopy app, int number, String podName, Instant at) {
        app.earlierUsage = StatusDocument.usage(app.snapshot());
        app.earlier = AttemptArchive.abridge(app, StatusDocument.attempts(app.snapshot()));
        String container = app.context.spec().workload().driver().container();
        app.run = Run.requested(app.advanceTo(number), podName, container, at);
        app.intent = app.intent.toward(DesiredState.RUN, null, "");
    }

    /** The driver ended by itself. */
    public static void conclude(WorkingCopy app, Run run, Outcome told) {
        ReconcileContext context = app.context;
        PodState.Disruption disruption =
                told.reason() == Reason.DRIVER_DELETED ? run.pod().disruption() : null;
        Outcome outcome = new Outcome(
                disruption == null ? told.reason() : disruption.reason(),
                told.exitCode(),
                disruption == null ? context.scrub(told.message()) : disruption.message(),
                Times.within(Objects.requireNonNullElse(told.finishedAt(), context.now), run.start(), context.now),
                told.logTail() == null ? null : context.scrubLogTail(told.logTail()),
                told.error(),
                told.cure());
        Outcome explained = Explanations.explain(app, run, outcome);
        retryOrEnd(app, run, new Run.Termination(explained, context.now, true), TerminationCause.of(outcome.reason()));
    }

    /** The attempt is given up although its driver has not ended. */
    public static void fail(WorkingCopy app, Run run, TerminationCause cause, Reason reason, String message) {
        retryOrEnd(app, run, imposed(app, reason, message), cause);
    }

    /** Ends the attempt, if one is live, without asking the restart policy. */
    public static void interrupt(WorkingCopy app, DesiredState desired, Reason reason, String message) {
        Run live = app.live();
        if (live != null) {
            app.run = live.ended(imposed(app, reason, message));
        }
        app.intent = app.intent.toward(desired, reason, message);
    }

    /** Starts over with all retries and the whole run time. Attempt numbers go on. */
    public static void afresh(WorkingCopy app, String message) {
        interrupt(app, DesiredState.START, Reason.SUPERSEDED, message);
        app.intent = Intent.afresh(Reason.SUPERSEDED, message);
        app.retryCounts = RetryCounts.ZERO;
    }

    /** Takes in how the pod was last seen, and returns the attempt after that. */
    public static Run observe(WorkingCopy app, Run run, String podUid, PodState.Seen seen) {
        Run next = run.withPod(run.pod().withUid(podUid).withSeen(seen));
        app.run = next;
        noteNewPod(app, run);
        if (run.termination() == null && run.pod().startedAt() == null && seen.startedAt() != null) {
            app.intent = app.intent.started(seen.startedAt());
            app.note("DriverRunning", "The driver started" + (seen.node() == null ? "." : " on " + seen.node() + "."));
        }
        return next;
    }

    public static void noteNewPod(WorkingCopy app, Run before) {
        if (before.pod().uid() == null && before.termination() == null) {
            app.note(EventReasons.DRIVER_CREATED, "Driver pod " + before.podName() + " was created.");
        }
    }

    private static Run.Termination imposed(WorkingCopy app, Reason reason, String message) {
        return new Run.Termination(new Outcome(reason, null, message, app.context.now, null), app.context.now, false);
    }

    private static void retryOrEnd(WorkingCopy app, Run run, Run.Termination termination, TerminationCause cause) {
        Outcome outcome = termination.outcome();
        app.run = run.ended(termination);
        Policy policy = app.definition.policy();
        long disruptionRetries =
                Objects.requireNonNullElse(policy.disruptionRetries(), app.context.settings.disruptionRetries());
        Restarts.Verdict verdict = Restarts.judge(
                policy, disruptionRetries, app.retryCounts, new Restarts.Ended(cause, run.start(), termination.at()));
        String message = Text.sentences(outcome.message(), verdict.why());
        app.retryCounts = verdict.counts();
        Instant retryAt = verdict.retryAt();
        app.intent = retryAt == null
                ? app.intent.toward(
                        cause == TerminationCause.SUCCESS ? DesiredState.SUCCEED : DesiredState.FAIL,
                        outcome.reason(),
                        message)
                : app.intent.retrying(outcome.reason(), message, retryAt);
        Settling.settle(app, () -> noteEnd(app, outcome));
        if (retryAt != null) {
            app.note(EventReasons.RESTARTING, verdict.why());
            Notifications.retrying(app);
        }
    }

    private static void noteEnd(WorkingCopy app, Outcome outcome) {
        if (outcome.reason() == Reason.COMPLETED) {
            app.note(outcome.reason().toString(), outcome.message());
        } else {
            app.warn(outcome.reason().toString(), outcome.message());
        }
    }
}
