package dev.stoker.gateway.resources.plan;

import dev.stoker.gateway.resources.model.Claim;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.Ending;
import dev.stoker.gateway.resources.status.ObjectStatus;
import dev.stoker.gateway.resources.status.Standing;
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
    static Steps plan(Situation situation, SparkObject object, Claim claim) {
        Steps steps = new Steps(object);
        Standing standing = ObjectStatus.standing(object);
        boolean finished = standing.phase() == Standing.Phase.FINISHED;
        boolean suspendsOrResumes = !finished
                && object.generation() > claim.generation()
                && (object.spec().suspended() || ObjectStatus.showsSuspended(object));
        boolean edited = object.editedSince(claim) || suspendsOrResumes;
        if (finished && !edited && !hasExpired(object, standing, situation.now())) {
            return steps.expire(earliestEnd(object, standing), situation.now());
        }
        Step.Question question = question(situation, object);
        if (question != null) {
            return steps.then(question);
        }
        DriverPod driver = situation.driver(object.uid());
        if (edited) {
            return steps.replace(driver);
        }
        if (driver == null && !finished && hasExpired(object, standing, situation.now())) {
            // The end was never written, as with a TTL of 0 while no gateway ran. Only gc knows whether there was one.
            Boolean removed = situation.findings().removed();
            if (removed == null) {
                return steps.then(new Step.LookUp(claim.generation()));
            } else if (removed) {
                return steps.then(new Step.DeleteObject());
            }
        }
        return follow(situation, object, driver);
    }

    /** Kafka holds the object's application as it was some time ago. */
    static Steps behind(Situation situation, SparkObject object) {
        Step.Question question = question(situation, object);
        return question == null
                ? follow(situation, object, situation.driver(object.uid()))
                : new Steps(object).then(question);
    }

    private static Steps follow(Situation situation, SparkObject object, @Nullable DriverPod driver) {
        Steps steps = new Steps(object);
        Standing standing = ObjectStatus.standing(object);
        Instant now = situation.now();
        if (driver != null && !driver.ended()) {
            String message = waits("Stoker follows its driver " + driver.name() + " and starts no other.");
            boolean running = driver.phase() == DriverPod.Phase.RUNNING;
            return steps.then(new Step.Tell(ObjectStatus.UNKNOWN, message, true))
                    .show(ObjectStatus.unknown(object, driver.name(), running, message, now))
                    .then(new Step.LookAgain(FOLLOW_INTERVAL));
        }
        if (standing.phase() == Standing.Phase.FINISHED) {
            return steps.expire(earliestEnd(object, standing), now);
        }
        String fact = "It has no driver pod, so its outcome is unknown.";
        if (driver != null) {
            boolean succeeded = driver.phase() == DriverPod.Phase.SUCCEEDED;
            fact = "Its driver " + driver.name() + " ended with " + driver.detail()
                    + (driver.disrupted() ? " as the pod was taken away." : ".");
            if (!driver.disrupted() && !object.spec().mayRestartAfter(succeeded)) {
                return steps.end(
                        new Ending(succeeded ? Ending.Kind.COMPLETED : Ending.Kind.DRIVER_ERROR, fact, now, true));
            }
        }
        String message = waits(fact);
        steps.then(new Step.Tell(ObjectStatus.UNKNOWN, message, true)).show(ObjectStatus.unknown(object, message, now));
        // By another clock the TTL may have passed already.
        return hasExpired(object, standing, now) ? steps : steps.expire(earliestEnd(object, standing), now);
    }

    private static Step.@Nullable Question question(Situation situation, SparkObject object) {
        if (!situation.confirmed()) {
            return new Step.Confirm();
        }
        return situation.searched(object.uid()) ? null : Step.FindDriver.of(object);
    }

    private static String waits(String fact) {
        return "Kafka holds no current record of this application. " + fact + CURE;
    }

    private static boolean hasExpired(SparkObject object, Standing standing, Instant now) {
        return object.spec()
                .ttl()
                .filter(ttl -> !earliestEnd(object, standing).plus(ttl).isAfter(now))
                .isPresent();
    }

    private static Instant earliestEnd(SparkObject object, Standing standing) {
        return Objects.requireNonNullElse(standing.endedAt(), object.createdAt());
    }
}
