package dev.stoker.gateway.resources.plan;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.model.ClaimAnnotation;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.CurrentStatus;
import dev.stoker.gateway.resources.status.ResourceStatus;
import dev.stoker.gateway.resources.status.TerminalStatus;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An object and its own application: edits go to gc, and the application's state goes to the object. */
final class ApplicationSync {
    /** What gc concludes of an attempt whose pod it cannot find. */
    private static final Set<Reason> WITHOUT_POD =
            Set.of(Reason.DRIVER_DELETED, Reason.SUBMISSION_FAILED, Reason.START_TIMED_OUT);

    private ApplicationSync() {}

    static ReconcilePlan plan(ObservedState observed, SparkObject object, ApplicationStatus application) {
        ReconcilePlan plan = new ReconcilePlan(object);
        SubmitResult answer = observed.answerFor(object);
        ClaimAnnotation claim =
                object.claimOf(ClaimAnnotation.Disposition.ACCEPTED).orElse(null);
        ClaimAnnotation unedited = claim == null || object.editedSince(claim) ? null : claim;
        long applied = Objects.requireNonNull(application.resource()).generation();
        if (answer == null && applied < object.generation()) {
            return plan.then(
                    new ReconcileAction.Submit(object.generation(), unedited == null ? null : unedited.generation()));
        }
        if (answer == null
                && applied > object.generation()
                && claim != null
                && claim.generation() < object.generation()) {
            // A restored etcd counts generations again, and gc takes none twice. A lagging cache looks the same.
            return plan.then(
                    observed.latest()
                            ? new ReconcileAction.Submit(applied + 1, unedited == null ? null : Long.valueOf(applied))
                            : new ReconcileAction.ReadLatest());
        }
        if (unedited != null && isBehind(application, ResourceStatus.current(object))) {
            return UnknownApplication.behind(observed, object);
        }
        return show(object, application, answer).then(new ReconcileAction.ForwardEvents());
    }

    private static ReconcilePlan show(
            SparkObject object, ApplicationStatus application, @Nullable SubmitResult answer) {
        ReconcilePlan plan = new ReconcilePlan(object);
        TerminalStatus refusal = answer == null ? null : answer.refusal();
        if (refusal != null) {
            return refuseEdit(object, application, refusal);
        }
        ObjectNode status = ResourceStatus.of(object, application, "");
        // Between the two writes, an earlier run's status under a new claim would make Kafka look behind.
        CurrentStatus shown = ResourceStatus.current(object);
        if (shown.attempt() > application.attempt() || shown.phase() == CurrentStatus.Phase.FINISHED) {
            plan.writeStatus(status).claim(ClaimAnnotation.Disposition.ACCEPTED);
        } else {
            plan.claim(ClaimAnnotation.Disposition.ACCEPTED).writeStatus(status);
        }
        return answer == null ? plan : plan.specWarnings(application.warnings());
    }

    /**
     * A refused edit leaves a live run alone, and shows as the object's failure once that run is over. Its {@code suspend}
     * still counts, or a typo would keep Kueue from evicting the job. Resuming fails, since only that spec is left to run.
     */
    private static ReconcilePlan refuseEdit(SparkObject object, ApplicationStatus application, TerminalStatus refusal) {
        ReconcilePlan plan = new ReconcilePlan(object);
        State state = application.state();
        boolean suspend = object.spec().suspended();
        if (state.isFinal() || (state == State.SUSPENDED && !suspend)) {
            return plan.end(refusal);
        }
        if (suspend && state != State.SUSPENDED && state != State.STOPPING) {
            plan.then(new ReconcileAction.SuspendApplication(object.ref()));
        }
        String notice = refusal.editNotice();
        return plan.writeStatus(ResourceStatus.of(object, application, notice))
                .warningEvent("EditRefused", notice)
                .specWarnings(refusal.warnings());
    }

    /** Whether the object's status shows an attempt or an end that Kafka does not know of. */
    private static boolean isBehind(ApplicationStatus application, CurrentStatus current) {
        if (Math.max(1, application.attempt()) < current.attempt()) {
            return true;
        }
        Instant end = current.endedAt();
        if (end == null
                || current.phase() != CurrentStatus.Phase.FINISHED
                || !isAfter(application.finishedAt(), end)
                || isAfter(application.submittedAt(), end)
                || application.attempts().stream()
                        .anyMatch(attempt -> attempt.number() > current.attempt() && attempt.startedAt() != null)) {
            return false;
        }
        return application.attempts().stream()
                .anyMatch(attempt -> attempt.number() == current.attempt() && missedItsEnd(attempt, end));
    }

    private static boolean missedItsEnd(Attempt attempt, Instant end) {
        return attempt.reason() == null
                || (WITHOUT_POD.contains(attempt.reason()) && isAfter(attempt.finishedAt(), end));
    }

    /** An object's times are whole seconds, and what has not happened yet comes after all of them. */
    private static boolean isAfter(@Nullable Instant time, Instant written) {
        return time == null || time.truncatedTo(ChronoUnit.SECONDS).isAfter(written);
    }
}
