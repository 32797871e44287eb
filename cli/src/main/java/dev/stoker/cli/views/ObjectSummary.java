package dev.stoker.cli.views;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.events.ScheduleStatus;
import java.util.List;

/** The line that shows how a manifest was understood: a schedule's next times, or a queue's limits. */
public final class ObjectSummary {
    private ObjectSummary() {}

    /** @param status the kind's own fields; missing where the server has not decided, and for an application */
    public static List<StyledText> lines(ObjectKind kind, JsonNode status, TimeFormat timeFormat) {
        if (!status.isObject()) {
            return List.of();
        }
        if (kind == ObjectKind.QUEUE) {
            return List.of(StyledText.of(
                    "  Limits: " + QueueText.limits(GatewayJson.queue(status).limits())));
        }
        ScheduleStatus schedule = GatewayJson.schedule(status);
        return List.of(StyledText.of(
                schedule.upcoming().isEmpty()
                        ? "  " + schedule.message()
                        : "  Next runs (" + timeFormat.zoneOf(schedule).zone() + "): "
                                + ScheduleText.upcoming(schedule, timeFormat)));
    }
}
