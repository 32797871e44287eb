package dev.stoker.gateway.resources.model;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.ScheduleStatus;
import java.util.Comparator;
import java.util.Optional;

/** A SparkApplication object that kubeflow's operator made for a schedule. gc does not know it as that schedule's run. */
public record OperatorRun(SparkObject object, ObjectKey schedule) {
    public static final Comparator<OperatorRun> NEWEST_FIRST = Comparator.comparing(
                    (OperatorRun run) -> run.object().createdAt())
            .thenComparing(OperatorRun::name)
            .reversed();

    public static Optional<OperatorRun> of(SparkObject object) {
        String schedule =
                object.metadata().path("labels").path(ScheduleStatus.LABEL).asText();
        return schedule.isEmpty()
                        || object.group() != ApiGroup.KUBEFLOW
                        || RunObject.runUid(object).isPresent()
                ? Optional.empty()
                : Optional.of(new OperatorRun(
                        object, new ObjectKey(ScheduleStatus.KIND, object.key().namespace(), schedule)));
    }

    public String name() {
        return object.key().name();
    }

    /** A label alone does not make it one: Stoker deletes only what the schedule owns. */
    public boolean belongsTo(ScheduleObject owner) {
        return object.isOwnedBy(owner.uid());
    }

    public boolean succeeded() {
        return state().equals("COMPLETED");
    }

    public boolean ended() {
        return succeeded() || state().equals("FAILED");
    }

    private String state() {
        return object.status().at("/applicationState/state").asText();
    }
}
