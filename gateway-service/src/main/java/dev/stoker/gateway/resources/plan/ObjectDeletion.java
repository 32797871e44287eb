package dev.stoker.gateway.resources.plan;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.model.ClaimAnnotation;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.CurrentStatus;
import dev.stoker.gateway.resources.status.ResourceStatus;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of an application whose object is gone, or replaced by another of its name.
 *
 * <p>The driver pod shows what happened, also long afterwards. If it has lost its owner reference, it was orphaned and
 * runs on. If it exists without its object, that proves the deletion, since both are stored in one etcd. If neither
 * exists although gc reports a live driver, this replica may be using another cluster, and waits for the driver's end.
 *
 * @param pending whether an object that has the name now must wait, since its submission would replace the application
 */
record ObjectDeletion(List<ReconcileAction> actions, boolean pending) {
    private static final ObjectDeletion NONE = new ObjectDeletion(List.of(), false);

    /** The watcher's first report of a pod can replace gc's order to remove it, so the gateway asks until the pod is gone. */
    private static final ReconcileAction RECHECK = new ReconcileAction.RequeueAfter(Duration.ofSeconds(10));

    static ObjectDeletion plan(ObservedState observed) {
        ApplicationStatus application = observed.application();
        ResourceRef owner = application == null ? null : application.resource();
        SparkObject object = observed.object();
        if (application == null) {
            return ofUnknownApplication(observed);
        }
        if (owner == null
                || application.deleting()
                || !owner.group().equals(observed.group().group())
                || (object != null && object.owns(application) && !object.deleting())) {
            return NONE;
        }
        if (!observed.latest()) {
            return asking(new ReconcileAction.ReadLatest());
        }
        if (!observed.searched(owner.uid())) {
            ApplicationStatus.Driver known = application.driver();
            return asking(new ReconcileAction.FindDriver(owner.uid(), known == null ? null : known.podName()));
        }
        FoundDriver driver = observed.driver(owner.uid());
        SparkObject seen = seenDeleted(observed, owner.uid());
        if (driver != null && (driver.origin() == FoundDriver.Origin.ORPHANED || (seen != null && seen.orphaning()))) {
            return doing(new ReconcileAction.OrphanApplication(owner));
        }
        boolean live = application.state() == State.STARTING || application.state() == State.RUNNING;
        return driver == null && seen == null && live
                ? waiting(object)
                : doing(new ReconcileAction.DeleteApplication(owner));
    }

    /** Kubernetes' collector does this too, but not for the driver of an earlier release, which has no owner. */
    private static ObjectDeletion ofUnknownApplication(ObservedState observed) {
        SparkObject deleted = observed.deleted();
        if (deleted == null
                || deleted.orphaning()
                || deleted.claimOf(ClaimAnnotation.Disposition.ACCEPTED).isEmpty()
                || !deleted.installation().orElse(observed.installation()).equals(observed.installation())
                || ResourceStatus.current(deleted).phase() == CurrentStatus.Phase.FINISHED) {
            return NONE;
        }
        if (!observed.searched(deleted.uid())) {
            return asking(new ReconcileAction.FindDriver(
                    deleted.uid(), ResourceStatus.current(deleted).driverPod()));
        }
        FoundDriver driver = observed.driver(deleted.uid());
        return driver != null && driver.origin() == FoundDriver.Origin.STOKER
                ? new ObjectDeletion(List.of(new ReconcileAction.DeleteDriver(deleted.ref(), driver), RECHECK), false)
                : NONE;
    }

    private static @Nullable SparkObject seenDeleted(ObservedState observed, String uid) {
        SparkObject deleted = observed.deleted();
        SparkObject object = observed.object();
        if (deleted != null && deleted.uid().equals(uid)) {
            return deleted;
        }
        return object != null && object.uid().equals(uid) ? object : null;
    }

    private static ObjectDeletion waiting(@Nullable SparkObject successor) {
        String message =
                "The application of this name has a live driver, but neither that pod nor its object is in this"
                        + " cluster. It is removed once the driver has ended. Check that all services use the same cluster.";
        ReconcileAction warn = new ReconcileAction.LogWarning(message);
        return new ObjectDeletion(
                successor == null
                        ? List.of(warn)
                        : List.of(warn, new ReconcileAction.RecordEvent("Waiting", message, true)),
                true);
    }

    private static ObjectDeletion asking(ReconcileAction.Query query) {
        return new ObjectDeletion(List.of(query), true);
    }

    private static ObjectDeletion doing(ReconcileAction action) {
        return new ObjectDeletion(List.of(action), false);
    }
}
