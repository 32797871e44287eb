package dev.stoker.gateway.resources.plan;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.gateway.resources.model.Claim;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.Ending;
import dev.stoker.gateway.resources.status.ObjectStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the steps for one object, and leaves out writes that would change nothing. */
final class Steps {
    private static final Duration REMOVAL_INTERVAL = Duration.ofSeconds(1);

    private final SparkObject object;
    private final List<Step> steps = new ArrayList<>();

    Steps(SparkObject object) {
        this.object = object;
    }

    Steps then(Step step) {
        steps.add(step);
        return this;
    }

    Steps submit() {
        return then(new Step.Submit(object.generation(), null));
    }

    /** Runs the object once a driver that gc does not know of is out of the way. */
    Steps replace(@Nullable DriverPod driver) {
        if (driver == null || driver.origin() == DriverPod.Origin.NAMESAKE) {
            return submit();
        }
        String message = "The next run starts once the driver " + driver.name() + " is gone.";
        return then(new Step.Tell("ReplacingDriver", message, false))
                .then(new Step.DeleteDriver(driver))
                .then(new Step.LookAgain(REMOVAL_INTERVAL));
    }

    Steps show(ObjectNode status) {
        return ObjectStatus.shows(object, status) ? this : then(new Step.WriteStatus(status));
    }

    /** The Event goes first: once the status is final, nothing would bring the plan back to it. */
    Steps end(Ending ending) {
        ObjectNode status = ObjectStatus.ended(object, ending);
        return ObjectStatus.shows(object, status)
                ? this
                : then(new Step.Tell(ending.kind().reason(), ending.message(), !ending.succeeded()))
                        .show(status);
    }

    Steps claim(Claim.Kind kind) {
        boolean held = object.claimOf(kind)
                .filter(claim -> claim.generation() == object.generation() && !object.claimDropped())
                .isPresent();
        return held ? this : then(new Step.WriteClaim(object.claimed(kind)));
    }

    /** Applies the TTL of an object that has no application whose removal would take it along. */
    Steps expire(Instant endedAt, Instant now) {
        object.spec()
                .ttl()
                .map(ttl -> Duration.between(now, endedAt.plus(ttl)))
                .ifPresent(left ->
                        then(left.isNegative() || left.isZero() ? new Step.DeleteObject() : new Step.LookAgain(left)));
        return this;
    }

    List<Step> list() {
        return List.copyOf(steps);
    }
}
