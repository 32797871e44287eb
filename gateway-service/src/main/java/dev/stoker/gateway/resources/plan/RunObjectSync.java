package dev.stoker.gateway.resources.plan;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.RunObject;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.status.ResourceStatus;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A schedule's run and its {@link RunObject}. No plan here submits anything.
 *
 * <p>The object is derived from the run: it is made where it is missing, and deleted where the run is. So only a deletion
 * that the watch reported deletes the run.
 */
final class RunObjectSync {
    private RunObjectSync() {}

    /** For a name that has no object, or whose run object was deleted. Empty where the application is no run. */
    static List<ReconcileAction> ofRun(ObservedState observed) {
        ApplicationStatus run = observed.application();
        if (run == null
                || observed.group() != ApiGroup.KUBEFLOW
                || run.resource() != null
                || run.deleting()
                || !isNamedAsRun(run)) {
            return List.of();
        }
        SparkObject object = observed.object();
        SparkObject deleted = object != null && object.deleting() ? object : observed.deleted();
        if (deleted != null && shows(deleted, run)) {
            return List.of(new ReconcileAction.DeleteRun(run, deleted));
        }
        return object == null ? List.of(new ReconcileAction.CreateRunObject(run)) : List.of();
    }

    /** A mark on an object that owns an application is forged, and counts for nothing. */
    static boolean handles(ObservedState observed, SparkObject object) {
        ApplicationStatus application = observed.application();
        return RunObject.runUid(object).isPresent() && (application == null || !object.owns(application));
    }

    static ReconcilePlan plan(ObservedState observed, SparkObject object) {
        ReconcilePlan plan = new ReconcilePlan(object);
        ApplicationStatus run = observed.application();
        if (object.deleting()) {
            return plan;
        }
        if (run != null && shows(object, run)) {
            if (object.generation() > 1) {
                plan.warningEvent("EditIgnored", "This object only shows a run. Edit the schedule's template instead.");
            }
            return plan.writeStatus(ResourceStatus.of(object, run, "")).then(new ReconcileAction.ForwardEvents());
        }
        // Another installation may have the run, and would take the deletion for a user's.
        if (!object.installation().equals(Optional.of(observed.installation()))) {
            return plan;
        }
        return plan.then(observed.latest() ? new ReconcileAction.DeleteObject() : new ReconcileAction.ReadLatest());
    }

    /** A backfill's tick may be from before 2001, so any number will do. */
    private static boolean isNamedAsRun(ApplicationStatus application) {
        String schedule = application.labels().get(ScheduleStatus.LABEL);
        return schedule != null && application.name().matches(Pattern.quote(schedule) + "-[0-9]+");
    }

    private static boolean shows(SparkObject object, ApplicationStatus run) {
        return run.resource() == null && RunObject.runUid(object).equals(Optional.of(run.uid()));
    }
}
