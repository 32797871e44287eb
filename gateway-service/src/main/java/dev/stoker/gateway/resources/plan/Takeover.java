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

    private Takeover() {}

    static Steps plan(Situation situation, SparkObject object, @Nullable Claim claim) {
        Steps steps = new Steps(object);
        Standing standing = ObjectStatus.standing(object);
        boolean edited = claim != null && object.editedSince(claim);
        if (standing.phase() == Phase.NEW
                && claim == null
                && object.operatorFinalizer().isEmpty()
                && object.createdAt().isAfter(situation.ledSince())) {
            return steps.submit();
        }
        if (standing.phase() == Phase.FINISHED && !edited) {
            return steps.claim(Claim.Kind.INHERITED)
                    .expire(Objects.requireNonNullElse(standing.endedAt(), object.createdAt()), situation.now());
        }
        if (!situation.searched(object.uid())) {
            return steps.then(Step.FindDriver.of(object));
        }
        DriverPod driver = situation.driver(object.uid());
        if (driver != null && driver.madeByStoker() && !edited) {
            // Stoker has run it after all, and the claim was never written or was dropped.
            return steps.claim(Claim.Kind.ACCEPTED);
        }
        boolean superseded = edited || object.spec().suspended();
        if (driver != null && !driver.ended()) {
            return superseded && driver.origin() != DriverPod.Origin.NAMESAKE
                    ? steps.replace(driver)
                    : follow(situation, object, driver, edited);
        }
        if (superseded || standing.phase() == Phase.WAITING || (standing.phase() == Phase.NEW && driver == null)) {
            return steps.replace(driver);
        }
        Ending ending = ending(situation, standing, driver);
        return object.spec().restartsAfter(Math.max(1, standing.runs()), ending.succeeded())
                ? steps.replace(driver)
                : steps.end(ending).claim(Claim.Kind.INHERITED);
    }

    private static Steps follow(Situation situation, SparkObject object, DriverPod driver, boolean edited) {
        String message = "The driver " + driver.name() + " was started before Stoker took over. Stoker follows it to"
                + " its end and starts no other beside it."
                + (edited ? " The edited spec runs once that pod has ended or is deleted." : "");
        boolean running = driver.phase() == DriverPod.Phase.RUNNING;
        Steps steps = new Steps(object).then(new Step.Tell("TakenOver", message, false));
        if (!edited) {
            steps.claim(Claim.Kind.INHERITED);
        }
        return steps.show(ObjectStatus.inherited(object, driver.name(), running, message, situation.now()))
                .then(new Step.LookAgain(FOLLOW_INTERVAL));
    }

    private static Ending ending(Situation situation, Standing standing, @Nullable DriverPod driver) {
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
        boolean succeeded = driver.phase() == DriverPod.Phase.SUCCEEDED && standing.phase() != Phase.FAILING;
        return new Ending(
                succeeded ? Ending.Kind.COMPLETED : Ending.Kind.DRIVER_ERROR,
                "The operator's driver " + driver.name() + " ended with " + driver.detail() + ".",
                situation.now(),
                true);
    }
}
