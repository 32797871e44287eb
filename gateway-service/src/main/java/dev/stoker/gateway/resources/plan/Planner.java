package dev.stoker.gateway.resources.plan;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RequestAnswered;
import dev.stoker.gateway.resources.model.Claim;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.Ending;
import dev.stoker.gateway.resources.status.ObjectStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Brings one object and the application of its name into agreement.
 *
 * <p>It goes by what is, so an edit or a deletion that nobody watched is handled like any other, and looking twice does
 * nothing twice. The object says what should run; Kafka says what does. Either may be missing by mistake, so an absence
 * alone decides nothing: {@link Deletion} has the rules for a missing object, and {@link UnknownApplication} those for
 * a missing application.
 */
public final class Planner {
    private Planner() {}

    public static List<Step> plan(Situation situation) {
        Deletion deletion = Deletion.plan(situation);
        SparkObject object = situation.object();
        if (object == null || deletion.pending()) {
            return deletion.steps();
        }
        ApplicationStatus application = situation.application();
        List<Step> steps = new ArrayList<>(deletion.steps());
        String handler = object.installation().orElse(situation.installation());
        if (!handler.equals(situation.installation())) {
            steps.addAll(leaveTo(handler, situation, object));
        } else if (object.deleting()) {
            object.operatorFinalizer().ifPresent(index -> steps.add(new Step.DropFinalizer(index)));
        } else if (application != null && object.owns(application)) {
            steps.addAll(Mirror.plan(situation, object, application).list());
        } else {
            steps.addAll(withoutApplication(situation, object).list());
        }
        return steps;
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

    private static Steps withoutApplication(Situation situation, SparkObject object) {
        Steps steps = new Steps(object);
        Claim claim = object.claim().orElse(null);
        boolean neverRun = claim == null || claim.kind() == Claim.Kind.INHERITED;
        RequestAnswered answer = situation.answerFor(object);
        if (answer != null && (claim == null || neverRun || claim.generation() < object.generation())) {
            Ending refusal = Ending.refusal(answer);
            return refusal == null
                    ? steps.claim(Claim.Kind.ACCEPTED)
                    : steps.end(refusal).claim(Claim.Kind.REFUSED);
        }
        if (claim == null && object.installation().isEmpty()) {
            return steps.then(new Step.Reserve());
        }
        if (claim == null || neverRun) {
            return Takeover.plan(situation, object, claim);
        }
        if (claim.kind() == Claim.Kind.ACCEPTED) {
            return UnknownApplication.plan(situation, object, claim);
        }
        return object.generation() > claim.generation()
                ? steps.submit()
                : steps.expire(
                        Objects.requireNonNullElse(ObjectStatus.standing(object).endedAt(), situation.now()),
                        situation.now());
    }
}
