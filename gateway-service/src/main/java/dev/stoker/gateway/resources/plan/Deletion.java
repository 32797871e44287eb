package dev.stoker.gateway.resources.plan;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.model.Claim;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.ObjectStatus;
import dev.stoker.gateway.resources.status.Standing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of an application whose object is gone, or replaced by another of its name.
 *
 * <p>The driver pod tells, also long afterwards. One that has lost its owner reference was orphaned, and runs on. One
 * that is there without its object proves the deletion, since both live in one etcd. Where neither is there although gc
 * hears of a live driver, this replica may be looking at another cluster, and waits for the driver's end.
 *
 * @param pending whether an object that has the name now must wait, since its submission would replace the application
 */
record Deletion(List<Step> steps, boolean pending) {
    private static final Deletion NONE = new Deletion(List.of(), false);

    static Deletion plan(Situation situation) {
        ApplicationStatus application = situation.application();
        ResourceRef owner = application == null ? null : application.resource();
        SparkObject object = situation.object();
        if (application == null) {
            return ofUnknownApplication(situation);
        }
        if (owner == null
                || application.deleting()
                || !owner.group().equals(situation.group().group())
                || (object != null && object.owns(application) && !object.deleting())) {
            return NONE;
        }
        if (!situation.confirmed()) {
            return asking(new Step.Confirm());
        }
        if (!situation.searched(owner.uid())) {
            ApplicationStatus.Driver known = application.driver();
            return asking(new Step.FindDriver(owner.uid(), known == null ? null : known.podName()));
        }
        DriverPod driver = situation.driver(owner.uid());
        SparkObject seen = seenDeleted(situation, owner.uid());
        if (driver != null && (driver.origin() == DriverPod.Origin.ORPHANED || (seen != null && seen.orphaning()))) {
            return doing(new Step.OrphanApplication(owner));
        }
        boolean live = application.state() == State.STARTING || application.state() == State.RUNNING;
        return driver == null && seen == null && live ? waiting(object) : doing(new Step.DeleteApplication(owner));
    }

    /** Kubernetes' collector does this too, but not for the driver of an earlier release, which has no owner. */
    private static Deletion ofUnknownApplication(Situation situation) {
        SparkObject deleted = situation.deleted();
        if (deleted == null
                || deleted.orphaning()
                || deleted.claimOf(Claim.Kind.ACCEPTED).isEmpty()
                || !deleted.installation().orElse(situation.installation()).equals(situation.installation())
                || ObjectStatus.standing(deleted).phase() == Standing.Phase.FINISHED) {
            return NONE;
        }
        if (!situation.searched(deleted.uid())) {
            return asking(Step.FindDriver.of(deleted));
        }
        DriverPod driver = situation.driver(deleted.uid());
        return driver != null && driver.origin() == DriverPod.Origin.STOKER
                ? doing(new Step.DeleteDriver(driver))
                : NONE;
    }

    private static @Nullable SparkObject seenDeleted(Situation situation, String uid) {
        SparkObject deleted = situation.deleted();
        SparkObject object = situation.object();
        if (deleted != null && deleted.uid().equals(uid)) {
            return deleted;
        }
        return object != null && object.uid().equals(uid) ? object : null;
    }

    private static Deletion waiting(@Nullable SparkObject successor) {
        String message =
                "The application of this name has a live driver, but neither that pod nor its object is in this"
                        + " cluster. It is removed once the driver has ended. Check that all services use the same cluster.";
        Step warn = new Step.Warn(message);
        return new Deletion(
                successor == null ? List.of(warn) : List.of(warn, new Step.Tell("Waiting", message, true)), true);
    }

    private static Deletion asking(Step.Question question) {
        return new Deletion(List.of(question), true);
    }

    private static Deletion doing(Step step) {
        return new Deletion(List.of(step), false);
    }
}
