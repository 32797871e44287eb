package dev.stoker.gateway.resources.plan;

import dev.stoker.gateway.resources.model.Claim;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.Ending;
import dev.stoker.gateway.resources.status.ObjectStatus;
import dev.stoker.gateway.resources.status.Standing;
import dev.stoker.gateway.resources.status.Standing.Phase;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What to do about an object that Stoker has never run, and that an operator may have.
 *
 * <p>What the operator finished stays finished until it is edited. A driver that it left alive is followed to its end,
 * and nothing is submitted while that pod lives: Apache's operator names its drivers otherwise, so Kubernetes would not
 * refuse a second. Whatever is due after that, by restart policy or edit, is Stoker's first attempt.
 */
final class Takeover {
    private static final Duration FOLLOW_INTERVAL = Duration.ofSeconds(3);
    private static final Duration REMOVAL_INTERVAL = Duration.ofSeconds(1);

    private Takeover() {}

    static Steps plan(Situation situation, SparkObject object, @Nullable Claim claim) {
        Steps steps = new Steps(object);
        Standing standing = ObjectStatus.standing(object);
        boolean edited = claim != null && object.editedSince(claim);
        if (standing.phase() == Phase.NEW
                && claim == null
                && object.operatorFinalizer().isEmpty()
                && object.createdAt().isAfter(situation.ledSince())) {
            return steps.then(new Step.Submit());
        }
        if (standing.phase() == Phase.FINISHED && !edited) {
            return steps.claim(Claim.Kind.INHERITED)
                    .expire(Objects.requireNonNullElse(standing.endedAt(), object.createdAt()), situation.now());
        }
        if (!situation.searched()) {
            return steps.then(new Step.FindDriver());
        }
        OperatorDriver driver = situation.driver();
        boolean superseded = edited || object.spec().suspended();
        if (driver != null && !driver.ended()) {
            return superseded && driver.proven() ? replace(steps, driver) : follow(situation, object, driver, edited);
        }
        if (superseded || standing.phase() == Phase.WAITING || (standing.phase() == Phase.NEW && driver == null)) {
            return replace(steps, driver);
        }
        Ending ending = ending(situation, standing, driver);
        return object.spec().restartsAfter(Math.max(1, standing.runs()), ending.succeeded())
                ? replace(steps, driver)
                : steps.end(ending).claim(Claim.Kind.INHERITED);
    }

    private static Steps follow(Situation situation, SparkObject object, OperatorDriver driver, boolean edited) {
        String message = "The driver " + driver.name() + " was started before Stoker took over. Stoker follows it to"
                + " its end and starts no other beside it."
                + (edited ? " The edited spec runs once that pod has ended or is deleted." : "");
        boolean running = driver.phase() == OperatorDriver.Phase.RUNNING;
        Steps steps = new Steps(object).then(new Step.Tell("TakenOver", message, false));
        if (!edited) {
            steps.claim(Claim.Kind.INHERITED);
        }
        return steps.show(ObjectStatus.inherited(object, driver.name(), running, message, situation.now()))
                .then(new Step.LookAgain(FOLLOW_INTERVAL));
    }

    private static Steps replace(Steps steps, @Nullable OperatorDriver driver) {
        return driver == null || !driver.proven()
                ? steps.then(new Step.Submit())
                : steps.then(new Step.Tell(
                                "ReplacingDriver",
                                "The next run starts once the operator's driver " + driver.name() + " is gone.",
                                false))
                        .then(new Step.DeleteDriver(driver))
                        .then(new Step.LookAgain(REMOVAL_INTERVAL));
    }

    private static Ending ending(Situation situation, Standing standing, @Nullable OperatorDriver driver) {
        if (standing.phase() == Phase.SUCCEEDING) {
            return new Ending(
                    Ending.Kind.COMPLETED, "The operator's driver succeeded.", situation.now(), driver != null);
        }
        if (driver == null) {
            String message = standing.phase() == Phase.FAILING
                    ? "The operator's driver failed, and its pod is gone."
                    : "The operator's driver pod was not found, so its outcome is unknown.";
            return new Ending(Ending.Kind.DRIVER_DELETED, message, situation.now());
        }
        boolean succeeded = driver.phase() == OperatorDriver.Phase.SUCCEEDED && standing.phase() != Phase.FAILING;
        return new Ending(
                succeeded ? Ending.Kind.COMPLETED : Ending.Kind.DRIVER_ERROR,
                "The operator's driver " + driver.name() + " ended with " + driver.detail() + ".",
                situation.now(),
                true);
    }
}
