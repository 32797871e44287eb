package dev.stoker.gateway.resources.plan;

import dev.stoker.gateway.resources.model.ClaimAnnotation;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.CurrentStatus;
import dev.stoker.gateway.resources.status.CurrentStatus.Phase;
import dev.stoker.gateway.resources.status.ResourceStatus;
import dev.stoker.gateway.resources.status.TerminalStatus;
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

    static ReconcilePlan plan(ObservedState observed, SparkObject object, @Nullable ClaimAnnotation claim) {
        ReconcilePlan plan = new ReconcilePlan(object);
        CurrentStatus current = ResourceStatus.current(object);
        boolean edited = claim != null && object.editedSince(claim);
        if (current.phase() == Phase.NEW
                && claim == null
                && object.operatorFinalizer().isEmpty()
                && object.createdAt().isAfter(observed.ledSince())) {
            return plan.submit();
        }
        if (current.phase() == Phase.FINISHED && !edited) {
            return plan.claim(ClaimAnnotation.Disposition.INHERITED)
                    .expire(Objects.requireNonNullElse(current.endedAt(), object.createdAt()), observed.now());
        }
        if (!observed.searched(object.uid())) {
            return plan.findDriver();
        }
        FoundDriver driver = observed.driver(object.uid());
        if (driver != null && driver.madeByStoker() && !edited) {
            // Stoker has run it after all, and the claim was never written or was dropped.
            return plan.claim(ClaimAnnotation.Disposition.ACCEPTED);
        }
        boolean superseded = edited || object.spec().suspended();
        if (driver != null && !driver.ended()) {
            return superseded && driver.origin() != FoundDriver.Origin.NAMESAKE
                    ? plan.replace(driver)
                    : follow(observed, object, driver, edited);
        }
        if (superseded || current.phase() == Phase.WAITING || (current.phase() == Phase.NEW && driver == null)) {
            return plan.replace(driver);
        }
        TerminalStatus terminal = outcome(observed, current, driver);
        Boolean restartDue = observed.restartDue();
        if (restartDue == null) {
            return plan.then(new ReconcileAction.CheckRestart(Math.max(1, current.runs()), terminal.succeeded()));
        }
        return restartDue ? plan.replace(driver) : plan.end(terminal).claim(ClaimAnnotation.Disposition.INHERITED);
    }

    private static ReconcilePlan follow(
            ObservedState observed, SparkObject object, FoundDriver driver, boolean edited) {
        String message = "The driver " + driver.name() + " was started before Stoker took over. Stoker follows it to"
                + " its end and starts no other beside it."
                + (edited ? " The edited spec runs once that pod has ended or is deleted." : "");
        boolean running = driver.phase() == FoundDriver.Phase.RUNNING;
        ReconcilePlan plan = new ReconcilePlan(object).event("TakenOver", message);
        if (!edited) {
            plan.claim(ClaimAnnotation.Disposition.INHERITED);
        }
        return plan.writeStatus(ResourceStatus.inherited(object, driver.name(), running, message, observed.now()))
                .requeueAfter(FOLLOW_INTERVAL);
    }

    private static TerminalStatus outcome(ObservedState observed, CurrentStatus current, @Nullable FoundDriver driver) {
        if (current.phase() == Phase.SUCCEEDING) {
            return new TerminalStatus(
                    TerminalStatus.Type.COMPLETED, "The operator's driver succeeded.", observed.now(), driver != null);
        }
        if (driver == null) {
            String message = current.phase() == Phase.FAILING
                    ? "The operator's driver failed, and its pod is gone."
                    : "The operator's driver pod was not found, so its outcome is unknown.";
            return new TerminalStatus(TerminalStatus.Type.DRIVER_DELETED, message, observed.now());
        }
        boolean succeeded = driver.phase() == FoundDriver.Phase.SUCCEEDED && current.phase() != Phase.FAILING;
        return new TerminalStatus(
                succeeded ? TerminalStatus.Type.COMPLETED : TerminalStatus.Type.DRIVER_ERROR,
                "The operator's driver " + driver.name() + " ended with " + driver.detail() + ".",
                observed.now(),
                true);
    }
}
