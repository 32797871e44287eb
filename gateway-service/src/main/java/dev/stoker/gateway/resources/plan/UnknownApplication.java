package dev.stoker.gateway.resources.plan;

import dev.stoker.gateway.resources.model.ClaimAnnotation;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.CurrentStatus;
import dev.stoker.gateway.resources.status.ResourceStatus;
import dev.stoker.gateway.resources.status.TerminalStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What to do about an object that Stoker has run, where Kafka holds no application for it or an outdated one. Either
 * the TTL has removed it, or this is the wrong Kafka, or an older one.
 *
 * <p>Only the user's edit runs the object again. It ends only by its driver's exit, where no restart policy could apply,
 * and its TTL counts only from an end that is on record. In every other case it keeps its state and says why it waits.
 */
final class UnknownApplication {
    private static final Duration FOLLOW_INTERVAL = Duration.ofSeconds(10);
    private static final String CURE = " It goes on when the right Kafka is back: check kafka.bootstrap.servers and"
            + " stoker.topic-prefix. To run it afresh, edit its spec, or delete the object and create it again.";

    private UnknownApplication() {}

    /** Kafka holds no application for the object. */
    static ReconcilePlan plan(ObservedState observed, SparkObject object, ClaimAnnotation claim) {
        ReconcilePlan plan = new ReconcilePlan(object);
        CurrentStatus current = ResourceStatus.current(object);
        boolean finished = current.phase() == CurrentStatus.Phase.FINISHED;
        boolean suspendsOrResumes = !finished
                && object.generation() > claim.generation()
                && (object.spec().suspended() || ResourceStatus.showsSuspended(object));
        boolean edited = object.editedSince(claim) || suspendsOrResumes;
        if (finished && !edited && !hasExpired(object, current, observed.now())) {
            return plan.expire(earliestEnd(object, current), observed.now());
        }
        if (!hasLooked(observed, object)) {
            return look(observed, plan);
        }
        FoundDriver driver = observed.driver(object.uid());
        if (edited) {
            return plan.replace(driver);
        }
        if (driver == null && !finished && hasExpired(object, current, observed.now())) {
            // The end was never written, as with a TTL of 0 while no gateway ran. Only gc knows whether there was one.
            Boolean removed = observed.removed();
            if (removed == null) {
                return plan.then(new ReconcileAction.LookUp(claim.generation()));
            } else if (removed) {
                return plan.then(new ReconcileAction.DeleteObject());
            }
        }
        return follow(observed, object, driver);
    }

    /** Kafka holds the object's application as it was some time ago. */
    static ReconcilePlan behind(ObservedState observed, SparkObject object) {
        return hasLooked(observed, object)
                ? follow(observed, object, observed.driver(object.uid()))
                : look(observed, new ReconcilePlan(object));
    }

    private static ReconcilePlan follow(ObservedState observed, SparkObject object, @Nullable FoundDriver driver) {
        ReconcilePlan plan = new ReconcilePlan(object);
        CurrentStatus current = ResourceStatus.current(object);
        Instant now = observed.now();
        if (driver != null && !driver.ended()) {
            String message = waits("Stoker follows its driver " + driver.name() + " and starts no other.");
            boolean running = driver.phase() == FoundDriver.Phase.RUNNING;
            return plan.warningEvent(ResourceStatus.UNKNOWN, message)
                    .writeStatus(ResourceStatus.unknown(object, driver.name(), running, message, now))
                    .requeueAfter(FOLLOW_INTERVAL);
        }
        if (current.phase() == CurrentStatus.Phase.FINISHED) {
            return plan.expire(earliestEnd(object, current), now);
        }
        String fact = "It has no driver pod, so its outcome is unknown.";
        if (driver != null) {
            boolean succeeded = driver.phase() == FoundDriver.Phase.SUCCEEDED;
            fact = "Its driver " + driver.name() + " ended with " + driver.detail()
                    + (driver.disrupted() ? " as the pod was taken away." : ".");
            if (!driver.disrupted()) {
                Boolean restartDue = observed.restartDue();
                if (restartDue == null) {
                    return plan.then(new ReconcileAction.CheckRestart(null, succeeded));
                } else if (!restartDue) {
                    var type = succeeded ? TerminalStatus.Type.COMPLETED : TerminalStatus.Type.DRIVER_ERROR;
                    return plan.end(new TerminalStatus(type, fact, now, true));
                }
            }
        }
        String message = waits(fact);
        plan.warningEvent(ResourceStatus.UNKNOWN, message).writeStatus(ResourceStatus.unknown(object, message, now));
        // No TTL applies without a known end. Requeue when it could first have passed, to ask gc then.
        return hasExpired(object, current, now) ? plan : plan.expire(earliestEnd(object, current), now);
    }

    private static boolean hasLooked(ObservedState observed, SparkObject object) {
        return observed.latest() && observed.searched(object.uid());
    }

    private static ReconcilePlan look(ObservedState observed, ReconcilePlan plan) {
        return observed.latest() ? plan.findDriver() : plan.then(new ReconcileAction.ReadLatest());
    }

    private static String waits(String fact) {
        return "Kafka holds no current record of this application. " + fact + CURE;
    }

    private static boolean hasExpired(SparkObject object, CurrentStatus current, Instant now) {
        return object.spec()
                .ttl()
                .filter(ttl -> !earliestEnd(object, current).plus(ttl).isAfter(now))
                .isPresent();
    }

    private static Instant earliestEnd(SparkObject object, CurrentStatus current) {
        return Objects.requireNonNullElse(current.endedAt(), object.createdAt());
    }
}
