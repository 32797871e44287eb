package dev.stoker.gateway.resources.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ScheduleStatus;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields of kubeflow's status that say how far a schedule has come. Times are whole seconds, as on the object. */
public record ScheduleProgress(
        @Nullable Instant nextRun,
        @Nullable Instant lastRun,
        @Nullable String lastRunName) {
    private static final String NEXT_RUN = "nextRun";
    private static final String LAST_RUN = "lastRun";
    private static final String LAST_RUN_NAME = "lastRunName";

    public ScheduleProgress {
        nextRun = nextRun == null ? null : nextRun.truncatedTo(ChronoUnit.SECONDS);
        lastRun = lastRun == null ? null : lastRun.truncatedTo(ChronoUnit.SECONDS);
    }

    public static ScheduleProgress of(ScheduleStatus status) {
        return new ScheduleProgress(status.nextRunAt(), status.lastRunAt(), status.lastRunName());
    }

    static ScheduleProgress read(JsonNode status) {
        return new ScheduleProgress(
                ObjectTimes.parse(status.path(NEXT_RUN)),
                ObjectTimes.parse(status.path(LAST_RUN)),
                status.path(LAST_RUN_NAME).textValue());
    }

    /** Whether no controller has scheduled it yet. kubeflow's writes {@code nextRun} before it starts any run. */
    public boolean isNew() {
        return nextRun == null && lastRun == null;
    }

    /** Sets these fields of a status, and returns it. */
    public ObjectNode writeTo(ObjectNode status) {
        status.remove(List.of(NEXT_RUN, LAST_RUN, LAST_RUN_NAME));
        if (nextRun != null) {
            status.put(NEXT_RUN, ObjectTimes.format(nextRun));
        }
        if (lastRun != null) {
            status.put(LAST_RUN, ObjectTimes.format(lastRun));
        }
        return lastRunName == null ? status : status.put(LAST_RUN_NAME, lastRunName);
    }
}
