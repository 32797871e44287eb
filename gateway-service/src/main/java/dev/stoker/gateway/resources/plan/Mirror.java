package dev.stoker.gateway.resources.plan;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.Reason;
import dev.stoker.events.RequestAnswered;
import dev.stoker.gateway.resources.model.Claim;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.Ending;
import dev.stoker.gateway.resources.status.ObjectStatus;
import dev.stoker.gateway.resources.status.Standing;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An object and its own application: edits go to gc, and the application's state goes to the object. */
final class Mirror {
    /** What gc concludes of an attempt whose pod it cannot find. */
    private static final Set<Reason> WITHOUT_POD =
            Set.of(Reason.DRIVER_DELETED, Reason.SUBMISSION_FAILED, Reason.START_TIMED_OUT);

    private Mirror() {}

    static Steps plan(Situation situation, SparkObject object, ApplicationStatus application) {
        Steps steps = new Steps(object);
        RequestAnswered answer = situation.answerFor(object);
        Claim claim = object.claimOf(Claim.Kind.ACCEPTED).orElse(null);
        Claim unedited = claim == null || object.editedSince(claim) ? null : claim;
        long applied = Objects.requireNonNull(application.resource()).generation();
        if (answer == null && applied < object.generation()) {
            return steps.then(new Step.Submit(object.generation(), unedited == null ? null : unedited.generation()));
        }
        if (answer == null
                && applied > object.generation()
                && claim != null
                && claim.generation() < object.generation()) {
            // A restored etcd counts generations again, and gc takes none twice. A lagging cache looks the same.
            return steps.then(
                    situation.confirmed()
                            ? new Step.Submit(applied + 1, unedited == null ? null : Long.valueOf(applied))
                            : new Step.Confirm());
        }
        if (unedited != null && isBehind(application, ObjectStatus.standing(object))) {
            return UnknownApplication.behind(situation, object);
        }
        return show(object, application, answer).then(new Step.TellHistory());
    }

    /** A refused edit leaves a live run alone, and shows as the object's failure once that run is over. */
    private static Steps show(SparkObject object, ApplicationStatus application, @Nullable RequestAnswered answer) {
        Steps steps = new Steps(object);
        Ending refusal = answer == null ? null : Ending.refusal(answer);
        if (refusal != null) {
            String notice = "The last edit was refused, and the spec before it still holds: " + refusal.message();
            return application.state().isFinal()
                    ? steps.end(refusal)
                    : steps.show(ObjectStatus.of(object, application, notice))
                            .then(new Step.Tell("EditRefused", notice, true));
        }
        ObjectNode status = ObjectStatus.of(object, application, "");
        // Between the two writes, an earlier run's status under a new claim would make Kafka look behind.
        Standing shown = ObjectStatus.standing(object);
        if (shown.attempt() > application.attempt() || shown.phase() == Standing.Phase.FINISHED) {
            steps.show(status).claim(Claim.Kind.ACCEPTED);
        } else {
            steps.claim(Claim.Kind.ACCEPTED).show(status);
        }
        return answer == null || application.warnings().isEmpty()
                ? steps
                : steps.then(new Step.Tell("SpecWarnings", String.join("; ", application.warnings()), true));
    }

    /** Whether the object's status tells of an attempt, or of an end, that Kafka does not know of. */
    private static boolean isBehind(ApplicationStatus application, Standing standing) {
        if (Math.max(1, application.attempt()) < standing.attempt()) {
            return true;
        }
        Instant end = standing.endedAt();
        if (end == null
                || standing.phase() != Standing.Phase.FINISHED
                || !isAfter(application.finishedAt(), end)
                || isAfter(application.submittedAt(), end)
                || application.attempts().stream()
                        .anyMatch(attempt -> attempt.number() > standing.attempt() && attempt.startedAt() != null)) {
            return false;
        }
        return application.attempts().stream()
                .anyMatch(attempt -> attempt.number() == standing.attempt() && missedItsEnd(attempt, end));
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
