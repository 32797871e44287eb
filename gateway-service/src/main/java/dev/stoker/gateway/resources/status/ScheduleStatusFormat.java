package dev.stoker.gateway.resources.status;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.gateway.resources.model.ScheduleObject;
import dev.stoker.gateway.resources.model.ScheduleProgress;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A schedule's status: kubeflow's fields, which are valid under its own CRD, and Stoker's beside them. */
public final class ScheduleStatusFormat {
    private static final String SCHEDULED = "Scheduled";
    private static final String FAILED_VALIDATION = "FailedValidation";

    private record Status(
            String scheduleState,
            @Nullable String reason,
            @Nullable List<String> pastSuccessfulRunNames,
            @Nullable List<String> pastFailedRunNames) {}

    private record StokerSummary(String message, @Nullable List<String> warnings, long observedGeneration) {}

    private ScheduleStatusFormat() {}

    /**
     * The status for the object's own schedule.
     *
     * @param succeeded like {@code failed}, the names of the past runs, the operator's included
     * @param refusal of the last edit
     */
    public static ObjectNode of(
            ScheduleObject object,
            ObjectStatus stored,
            List<String> succeeded,
            List<String> failed,
            @Nullable TerminalStatus refusal) {
        ScheduleStatus schedule = ScheduleStatus.of(stored);
        String notice = refusal == null ? "" : refusal.editNotice();
        ObjectNode status = StatusJson.tree(new Status(
                refusal == null ? SCHEDULED : FAILED_VALIDATION,
                refusal == null ? null : StatusJson.message(notice, ""),
                unlessEmpty(succeeded),
                unlessEmpty(failed)));
        ResourceRef applied = Objects.requireNonNull(stored.resource());
        ObjectNode summary = stored.status().deepCopy();
        // They may quote a log, and a reader of schedules need not be a reader of applications.
        summary.path("runs").forEach(run -> ((ObjectNode) run).remove("message"));
        summary.setAll(StatusJson.tree(new StokerSummary(
                StatusJson.message(notice, schedule.message()),
                unlessEmpty(refusal == null ? stored.warnings() : refusal.warnings()),
                Math.min(applied.generation(), object.generation()))));
        return ScheduleProgress.of(schedule).writeTo(status).set(ResourceStatus.SUMMARY, summary);
    }

    /** For an object that gc never took. It keeps the operator's times, from which a corrected spec goes on. */
    public static ObjectNode refused(ScheduleObject object, TerminalStatus refusal) {
        return carriedOn(object, FAILED_VALIDATION, refusal.message(), refusal.warnings());
    }

    /** For an object that is not yet sent to gc. */
    public static ObjectNode heldBack(ScheduleObject object, ScheduleProgress progress, String message) {
        return progress.writeTo(carriedOn(object, SCHEDULED, message, List.of()));
    }

    private static ObjectNode carriedOn(ScheduleObject object, String state, String why, List<String> warnings) {
        String message = StatusJson.message(why, "");
        ObjectNode status = StatusJson.copyOfStatus(object);
        status.setAll(StatusJson.tree(new Status(state, message, null, null)));
        return status.set(
                ResourceStatus.SUMMARY,
                StatusJson.tree(new StokerSummary(message, unlessEmpty(warnings), object.generation())));
    }

    private static @Nullable List<String> unlessEmpty(List<String> items) {
        return items.isEmpty() ? null : items;
    }
}
