package dev.stoker.gateway.resources;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Request.DeleteRequested;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.gateway.readmodel.StatusSummary;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.ResourceObject;
import dev.stoker.gateway.resources.model.RunObject;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.kinds.schedule.ScheduleKind;
import java.util.Map;
import java.util.Optional;

/** Makes the {@link RunObject}s of schedules that an object owns, and passes their deletion on to gc. */
record RunObjects(ControllerContext context) {

    /** From memory. A run's status can arrive before its schedule's, which is on another topic. */
    boolean mayNeedOne(StatusSummary application) {
        return scheduleOf(application.key().namespace(), application.labels())
                .filter(schedule -> context.readModel()
                        .summary(schedule)
                        .map(stored -> stored.resource() != null)
                        .orElse(true))
                .isPresent();
    }

    /** Kubernetes deletes an object whose owner it does not have, and that would delete the run. So the owner is read first. */
    void create(ApplicationStatus run) {
        scheduleOf(run.namespace(), run.labels())
                .flatMap(key -> ownerUid(key)
                        .flatMap(uid -> Optional.ofNullable(ResourceClient.of(context.kubernetes(), ScheduleKind.NAMES)
                                        .get(key))
                                .filter(schedule -> schedule.uid().equals(uid) && !schedule.deleting())))
                .map(schedule ->
                        new SparkObject(ApiGroup.KUBEFLOW, RunObject.of(run, schedule, context.installation())))
                .ifPresent(ResourceClient.of(context.kubernetes(), ApiGroup.KUBEFLOW)::create);
    }

    /** An object that the run's schedule did not own counts for nothing, and is replaced. */
    void deleteRun(ApplicationStatus run, SparkObject deleted) {
        boolean genuine = scheduleOf(run.namespace(), run.labels())
                .flatMap(this::ownerUid)
                .filter(deleted::isOwnedBy)
                .isPresent();
        if (genuine) {
            context.ask(
                    deleted.key(),
                    id -> new DeleteRequested(id, run.namespace(), run.name(), false, ResourceObject.USER, null));
        } else {
            create(run);
        }
    }

    private Optional<String> ownerUid(ObjectKey schedule) {
        if (context.readModel().summary(schedule).isEmpty()) {
            ControllerContext.await(context.readModel().catchUp());
        }
        return context.readModel()
                .summary(schedule)
                .map(StatusSummary::resource)
                .map(ResourceRef::uid);
    }

    private static Optional<ObjectKey> scheduleOf(String namespace, Map<String, String> labels) {
        return Optional.ofNullable(labels.get(ScheduleStatus.LABEL))
                .map(schedule -> new ObjectKey(ScheduleStatus.KIND, namespace, schedule));
    }
}
