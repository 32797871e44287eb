package dev.stoker.gateway.resources.plan;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.gateway.resources.model.ClaimAnnotation;
import dev.stoker.gateway.resources.model.Kueue;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.ResourceStatus;
import dev.stoker.gateway.resources.status.TerminalStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the actions for one object, and leaves out writes that would change nothing. */
final class ReconcilePlan {
    private static final Duration REMOVAL_INTERVAL = Duration.ofSeconds(1);

    private final SparkObject object;
    private final List<ReconcileAction> actions = new ArrayList<>();

    ReconcilePlan(SparkObject object) {
        this.object = object;
    }

    ReconcilePlan then(ReconcileAction action) {
        actions.add(action);
        return this;
    }

    ReconcilePlan event(String reason, String message) {
        return then(new ReconcileAction.RecordEvent(reason, message, false));
    }

    ReconcilePlan warningEvent(String reason, String message) {
        return then(new ReconcileAction.RecordEvent(reason, message, true));
    }

    ReconcilePlan specWarnings(List<String> warnings) {
        return warnings.isEmpty() ? this : then(ReconcileAction.RecordEvent.specWarnings(warnings));
    }

    ReconcilePlan requeueAfter(Duration delay) {
        return then(new ReconcileAction.RequeueAfter(delay));
    }

    ReconcilePlan findDriver() {
        return then(new ReconcileAction.FindDriver(
                object.uid(), ResourceStatus.current(object).driverPod()));
    }

    ReconcilePlan submit() {
        return then(new ReconcileAction.Submit(object.generation(), null));
    }

    /** Submits the object, but only after a driver that gc has no attempt for is gone. */
    ReconcilePlan replace(@Nullable FoundDriver driver) {
        if (driver == null || driver.origin() == FoundDriver.Origin.NAMESAKE) {
            return submit();
        }
        String message = "The next run starts once the driver " + driver.name() + " is gone.";
        return event("ReplacingDriver", message)
                .then(new ReconcileAction.DeleteDriver(object.ref(), driver))
                .requeueAfter(REMOVAL_INTERVAL);
    }

    ReconcilePlan writeStatus(ObjectNode status) {
        return ResourceStatus.shows(object, status) ? this : then(new ReconcileAction.WriteStatus(status));
    }

    /** The Event comes first, because no later plan records it once the status is final. */
    ReconcilePlan end(TerminalStatus terminal) {
        ObjectNode status = ResourceStatus.ended(object, terminal);
        if (ResourceStatus.shows(object, status)) {
            return this;
        }
        then(new ReconcileAction.RecordEvent(terminal.type().reason(), terminal.message(), !terminal.succeeded()));
        if (terminal.refused() && Kueue.manages(object)) {
            warningEvent("KueueFinished", "Kueue admits no failed object again. Delete this one, and create it anew.");
        }
        return specWarnings(terminal.warnings()).writeStatus(status);
    }

    ReconcilePlan claim(ClaimAnnotation.Disposition disposition) {
        boolean held = object.claimOf(disposition)
                .filter(claim -> claim.generation() == object.generation() && !object.claimDropped())
                .isPresent();
        return held ? this : then(new ReconcileAction.WriteClaim(object.claimed(disposition)));
    }

    /** Applies the TTL of an object that has no application, and that gc therefore cannot expire. */
    ReconcilePlan expire(Instant endedAt, Instant now) {
        return object.spec()
                .ttl()
                .map(ttl -> Duration.between(now, endedAt.plus(ttl)))
                .map(left -> left.isNegative() || left.isZero()
                        ? then(new ReconcileAction.DeleteObject())
                        : requeueAfter(left))
                .orElse(this);
    }

    List<ReconcileAction> actions() {
        return List.copyOf(actions);
    }
}
