package dev.stoker.gateway.resources.plan;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.gateway.resources.model.Claim;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.Ending;
import dev.stoker.gateway.resources.status.ObjectStatus;
import dev.stoker.spec.Fault;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Brings one object and the application of its name into agreement.
 *
 * <p>It looks at what is, never at what happened, so an edit or a deletion that nobody watched is handled like any
 * other, and looking twice does nothing twice. The object says what should run; Kafka says what does. Caches may lag
 * behind what another leader did, so nothing is killed or given up for an absence until that is {@link Step.Confirm
 * confirmed}.
 */
public final class Planner {
    private Planner() {}

    public static List<Step> plan(Situation situation) {
        SparkObject object = situation.object();
        ApplicationStatus application = situation.application();
        Request.DeleteRequested orphan = orphan(situation);
        if (orphan != null && !situation.confirmed()) {
            return List.of(new Step.Confirm());
        }
        List<Step> steps = new ArrayList<>();
        if (orphan != null) {
            steps.add(new Step.DeleteApplication(orphan));
        }
        if (object == null) {
            return steps;
        }
        String handler = object.installation().orElse(situation.installation());
        if (!handler.equals(situation.installation())) {
            steps.addAll(leaveTo(handler, situation, object));
        } else if (object.deleting()) {
            object.operatorFinalizer().ifPresent(index -> steps.add(new Step.DropFinalizer(index)));
        } else if (application != null && object.owns(application)) {
            steps.addAll(mirror(situation, object, application).list());
        } else {
            steps.addAll(withoutApplication(situation, object).list());
        }
        return steps;
    }

    /** The request that removes an application whose object is gone, or replaced by another of its name. */
    private static Request.@Nullable DeleteRequested orphan(Situation situation) {
        ApplicationStatus application = situation.application();
        ResourceRef owner = application == null ? null : application.resource();
        SparkObject object = situation.object();
        if (application == null
                || owner == null
                || application.deleting()
                || !owner.group().equals(situation.group().group())
                || (object != null && object.owns(application) && !object.deleting())) {
            return null;
        }
        return new Request.DeleteRequested(
                owner.uid() + "-delete", application.namespace(), application.name(), false, SparkObject.USER, owner);
    }

    /** Another installation's topics hold its application, so here it would look lost. */
    private static List<Step> leaveTo(String handler, Situation situation, SparkObject object) {
        if (object.claim()
                .filter(claim -> claim.generation() == object.generation())
                .isPresent()) {
            return List.of();
        }
        String message = "The Stoker installation \"%s\" leaves this object to \"%s\", as its annotation %s says."
                .formatted(situation.installation(), handler, SparkObject.INSTALLATION);
        return List.of(new Step.Tell("HandledElsewhere", message, false));
    }

    /** A refused edit leaves a live run alone, and shows as the object's failure once that run is over. */
    private static Steps mirror(Situation situation, SparkObject object, ApplicationStatus application) {
        Steps steps = new Steps(object);
        RequestAnswered answer = answer(situation, object);
        if (answer == null && Objects.requireNonNull(application.resource()).generation() < object.generation()) {
            return steps.then(new Step.Submit());
        }
        Ending refusal = answer == null ? null : refusal(answer);
        if (refusal == null) {
            steps.claim(Claim.Kind.ACCEPTED).show(ObjectStatus.of(object, application, ""));
            if (answer != null && !application.warnings().isEmpty()) {
                steps.then(new Step.Tell("SpecWarnings", String.join("; ", application.warnings()), true));
            }
        } else if (application.state().isFinal()) {
            steps.end(refusal);
        } else {
            String notice = "The last edit was refused, and the spec before it still holds: " + refusal.message();
            steps.show(ObjectStatus.of(object, application, notice)).then(new Step.Tell("EditRefused", notice, true));
        }
        return steps.then(new Step.TellHistory());
    }

    private static Steps withoutApplication(Situation situation, SparkObject object) {
        Steps steps = new Steps(object);
        Claim claim = object.claim().orElse(null);
        RequestAnswered answer = answer(situation, object);
        if (answer != null && (claim == null || claim.generation() < object.generation() || isInherited(claim))) {
            Ending refusal = refusal(answer);
            return refusal == null
                    ? steps.claim(Claim.Kind.ACCEPTED)
                    : steps.end(refusal).claim(Claim.Kind.REFUSED);
        }
        if (claim == null || isInherited(claim)) {
            return Takeover.plan(situation, object, claim);
        }
        if (claim.kind() == Claim.Kind.REFUSED) {
            return object.generation() > claim.generation()
                    ? steps.then(new Step.Submit())
                    : steps.expire(endedAt(object, situation.now()), situation.now());
        }
        return removed(situation, object, claim);
    }

    /** The object had an application: its TTL has passed, or the topics were lost. Only an edit runs it again. */
    private static Steps removed(Situation situation, SparkObject object, Claim claim) {
        Steps steps = new Steps(object);
        Instant now = situation.now();
        if (object.editedSince(claim)) {
            return steps.then(new Step.Submit());
        }
        boolean ended = ObjectStatus.standing(object).endedAt() != null;
        if (ended && object.spec().ttl().isEmpty()) {
            return steps;
        }
        if (!situation.confirmed()) {
            return steps.then(new Step.Confirm());
        }
        // An end that was never written, for a TTL of 0 or while no gateway ran, lies after the object's creation.
        Instant earliestEnd = endedAt(object, object.createdAt());
        boolean mayHaveExpired = object.spec()
                .ttl()
                .filter(ttl -> !earliestEnd.plus(ttl).isAfter(now))
                .isPresent();
        return ended || mayHaveExpired
                ? steps.expire(earliestEnd, now)
                : steps.end(new Ending(
                        Ending.Kind.LOST,
                        "Stoker's topics no longer hold this application, so its outcome is unknown."
                                + " To run it again, edit its spec, or delete the object and create it again.",
                        now));
    }

    private static boolean isInherited(Claim claim) {
        return claim.kind() == Claim.Kind.INHERITED;
    }

    private static Instant endedAt(SparkObject object, Instant otherwise) {
        return Objects.requireNonNullElse(ObjectStatus.standing(object).endedAt(), otherwise);
    }

    private static @Nullable RequestAnswered answer(Situation situation, SparkObject object) {
        RequestAnswered answer = situation.answer();
        return answer != null && answer.requestId().equals(object.requestId()) ? answer : null;
    }

    private static @Nullable Ending refusal(RequestAnswered answer) {
        if (answer.result() != Result.INVALID && answer.result() != Result.CONFLICT) {
            return null;
        }
        String faults = answer.faults().stream().map(Fault::describe).collect(Collectors.joining("; "));
        return new Ending(
                answer.result() == Result.INVALID ? Ending.Kind.INVALID : Ending.Kind.CONFLICT,
                faults.isEmpty() ? answer.message() : faults,
                answer.at());
    }
}
