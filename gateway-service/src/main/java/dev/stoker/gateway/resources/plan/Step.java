package dev.stoker.gateway.resources.plan;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ResourceRef;
import dev.stoker.gateway.resources.model.Claim;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.ObjectStatus;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One thing to do. Doing any of them twice is harmless. */
public sealed interface Step {

    /** A step that adds to the {@link Situation}. It ends its plan, and a new plan is made with the result. */
    sealed interface Question extends Step {}

    /** Read the object from the API server and the application from a read model that has caught up. */
    record Confirm() implements Question {}

    /** Write this installation's name on the object, unless someone has changed the object since it was read. */
    record Reserve() implements Question {}

    /** Look for the driver of the object with this uid, which may have that name. */
    record FindDriver(String uid, @Nullable String podName) implements Question {
        static FindDriver of(SparkObject object) {
            return new FindDriver(object.uid(), ObjectStatus.standing(object).driverPod());
        }
    }

    /** Send the object as it is, with these parts of its {@link ResourceRef}, and await gc's answer. */
    record Submit(long generation, @Nullable Long sameRunAs) implements Question {}

    /** Ask gc whether it has run and removed the object's application at this generation. */
    record LookUp(long generation) implements Question {}

    record DeleteApplication(ResourceRef owner) implements Step {}

    /** Let the application go on without its object. */
    record OrphanApplication(ResourceRef owner) implements Step {}

    record DeleteObject() implements Step {}

    record DeleteDriver(DriverPod driver) implements Step {}

    record DropFinalizer(int index) implements Step {}

    record WriteStatus(ObjectNode status) implements Step {}

    record WriteClaim(Claim claim) implements Step {}

    /** A Kubernetes Event of the bridge's own, once for each generation and reason. */
    record Tell(String reason, String message, boolean warning) implements Step {}

    /** Pass on the application's new events as Kubernetes Events. */
    record TellHistory() implements Step {}

    /** A line in the gateway's log, for what has no object to show it. */
    record Warn(String message) implements Step {}

    record LookAgain(Duration after) implements Step {}
}
