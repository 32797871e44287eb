package dev.stoker.gateway.resources.plan;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ResourceRef;
import dev.stoker.gateway.resources.model.ClaimAnnotation;
import dev.stoker.gateway.resources.model.SparkObject;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One action of a plan. Each is idempotent. */
public sealed interface ReconcileAction {

    /** An action whose result is added to the {@link ObservedState}. It ends its plan, and planning starts again. */
    sealed interface Query extends ReconcileAction {}

    /** Read the object from the API server and the application from a read model that has caught up. */
    record ReadLatest() implements Query {}

    /** Write this installation's name on the object, unless someone has changed the object since it was read. */
    record Reserve() implements Query {}

    /** Look for the driver of the object with this uid, which may have that name. */
    record FindDriver(String uid, @Nullable String podName) implements Query {}

    /** Send the object as it is, with these parts of its {@link ResourceRef}, and await gc's answer. */
    record Submit(long generation, @Nullable Long sameRunAs) implements Query {}

    /** Ask gc whether it has run and removed the object's application at this generation. */
    record LookUp(long generation) implements Query {}

    /** Ask gc whether the object's restart policy calls for another run; {@code runs} is absent where unknown. */
    record CheckRestart(@Nullable Long runs, boolean succeeded) implements Query {}

    record DeleteApplication(ResourceRef owner) implements ReconcileAction {}

    /** Suspend the application under the spec that gc has, where it refuses the one that asks for this. */
    record SuspendApplication(ResourceRef owner) implements ReconcileAction {}

    /** Let the application go on without its object. */
    record OrphanApplication(ResourceRef owner) implements ReconcileAction {}

    /** Ask gc to have a driver deleted that belongs to no attempt on record. */
    record DeleteDriver(ResourceRef owner, FoundDriver driver) implements ReconcileAction {}

    /** Make the object that shows this run, if an object owns its schedule. */
    record CreateRunObject(ApplicationStatus run) implements ReconcileAction {}

    /** Delete this run, if its schedule's object owned the deleted one. */
    record DeleteRun(ApplicationStatus run, SparkObject deleted) implements ReconcileAction {}

    record DeleteObject() implements ReconcileAction {}

    record DropFinalizer(int index) implements ReconcileAction {}

    record WriteStatus(ObjectNode status) implements ReconcileAction {}

    record WriteClaim(ClaimAnnotation claim) implements ReconcileAction {}

    /** Record a Kubernetes Event, once for each generation and reason. */
    record RecordEvent(String reason, String message, boolean warning) implements ReconcileAction {
        public static RecordEvent specWarnings(List<String> warnings) {
            return new RecordEvent("SpecWarnings", String.join("; ", warnings), true);
        }
    }

    /** Record the application's new events as Kubernetes Events. */
    record ForwardEvents() implements ReconcileAction {}

    /** Log a problem that has no object to show it. */
    record LogWarning(String message) implements ReconcileAction {}

    record RequeueAfter(Duration delay) implements ReconcileAction {}
}
