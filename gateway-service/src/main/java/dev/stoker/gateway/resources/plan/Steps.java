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

/** Collects the steps for one object, and leaves out writes that would change nothing. */
final class Steps {
    private final SparkObject object;
    private final List<Step> steps = new ArrayList<>();

    Steps(SparkObject object) {
        this.object = object;
    }

    Steps then(Step step) {
        steps.add(step);
        return this;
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
        boolean held = object.claim()
                .filter(claim -> claim.kind() == kind && claim.generation() == object.generation())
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
