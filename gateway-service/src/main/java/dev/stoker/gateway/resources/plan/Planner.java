package dev.stoker.gateway.resources.plan;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.gateway.resources.model.ClaimAnnotation;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.ResourceStatus;
import dev.stoker.gateway.resources.status.TerminalStatus;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Plans the actions that bring one object and the application of its name into agreement.
 *
 * <p>It is level-based: an edit or a deletion that nobody watched is handled like any other, and reconciling twice does
 * nothing twice. The object holds the desired state and Kafka the actual one. Either may be missing by mistake, so an
 * absence alone decides nothing. {@link ObjectDeletion} has the rules for a missing object, and
 * {@link UnknownApplication} those for a missing application. A schedule's runs have theirs in {@link RunObjectSync}.
 */
public final class Planner {
    private Planner() {}

    public static List<ReconcileAction> plan(ObservedState observed) {
        List<ReconcileAction> ofRun = RunObjectSync.ofRun(observed);
        if (!ofRun.isEmpty()) {
            return ofRun;
        }
        ObjectDeletion deletion = ObjectDeletion.plan(observed);
        SparkObject object = observed.object();
        return object == null || deletion.pending()
                ? deletion.actions()
                : Stream.concat(deletion.actions().stream(), plan(observed, object).actions().stream())
                        .toList();
    }

    private static ReconcilePlan plan(ObservedState observed, SparkObject object) {
        if (RunObjectSync.handles(observed, object)) {
            return RunObjectSync.plan(observed, object);
        }
        ReconcilePlan plan = new ReconcilePlan(object);
        String handler = object.installation().orElse(observed.installation());
        if (!handler.equals(observed.installation())) {
            // The other installation's topics hold its application, so here it would look lost.
            String message = "The Stoker installation \"%s\" leaves this object to \"%s\", as its annotation %s says."
                    .formatted(observed.installation(), handler, SparkObject.INSTALLATION);
            boolean claimed = object.claim()
                    .filter(claim -> claim.generation() == object.generation())
                    .isPresent();
            return claimed ? plan : plan.event("HandledElsewhere", message);
        }
        if (object.deleting()) {
            object.operatorFinalizer().ifPresent(index -> plan.then(new ReconcileAction.DropFinalizer(index)));
            return plan;
        }
        ApplicationStatus application = observed.application();
        return application != null && object.owns(application)
                ? ApplicationSync.plan(observed, object, application)
                : withoutApplication(observed, object);
    }

    private static ReconcilePlan withoutApplication(ObservedState observed, SparkObject object) {
        ReconcilePlan plan = new ReconcilePlan(object);
        ClaimAnnotation claim = object.claim().orElse(null);
        boolean neverRun = claim == null || claim.disposition() == ClaimAnnotation.Disposition.INHERITED;
        SubmitResult answer = observed.answerFor(object);
        if (answer != null && (claim == null || neverRun || claim.generation() < object.generation())) {
            TerminalStatus refusal = answer.refusal();
            return refusal == null
                    ? plan.claim(ClaimAnnotation.Disposition.ACCEPTED)
                    : plan.end(refusal).claim(ClaimAnnotation.Disposition.REFUSED);
        }
        if (claim == null && object.installation().isEmpty()) {
            return plan.then(new ReconcileAction.Reserve());
        }
        if (claim == null || neverRun) {
            return Takeover.plan(observed, object, claim);
        }
        if (claim.disposition() == ClaimAnnotation.Disposition.ACCEPTED) {
            return UnknownApplication.plan(observed, object, claim);
        }
        return object.generation() > claim.generation()
                ? plan.submit()
                : plan.expire(
                        Objects.requireNonNullElse(
                                ResourceStatus.current(object).endedAt(), observed.now()),
                        observed.now());
    }
}
