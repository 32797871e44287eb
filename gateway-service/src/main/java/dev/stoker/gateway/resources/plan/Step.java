package dev.stoker.gateway.resources.plan;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.Request;
import dev.stoker.gateway.resources.model.Claim;
import java.time.Duration;

/** One thing to do. Doing any of them twice is harmless. */
public sealed interface Step {

    /** A step that adds to the {@link Situation}. It ends its plan, and a new plan is made with the result. */
    sealed interface Question extends Step {}

    /** Read the object from the API server and the application from a read model that has caught up. */
    record Confirm() implements Question {}

    /** Look for a driver that an operator made for the object. */
    record FindDriver() implements Question {}

    /** Send the object's current generation, and await gc's answer. */
    record Submit() implements Question {}

    record DeleteApplication(Request.DeleteRequested request) implements Step {}

    record DeleteObject() implements Step {}

    record DeleteDriver(OperatorDriver driver) implements Step {}

    record DropFinalizer(int index) implements Step {}

    record WriteStatus(ObjectNode status) implements Step {}

    record WriteClaim(Claim claim) implements Step {}

    /** A Kubernetes Event of the bridge's own, once for each generation and reason. */
    record Tell(String reason, String message, boolean warning) implements Step {}

    /** Pass on the application's new events as Kubernetes Events. */
    record TellHistory() implements Step {}

    record LookAgain(Duration after) implements Step {}
}
