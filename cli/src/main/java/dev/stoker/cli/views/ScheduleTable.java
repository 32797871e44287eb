package dev.stoker.cli.views;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.ScheduleStatus;
import java.util.List;

/** The table of {@code stoker schedule list}. */
public final class ScheduleTable extends StatusTable {
    private final TimeFormat timeFormat;

    public ScheduleTable(TimeFormat timeFormat) {
        super("SCHEDULE", "ZONE", "NEXT", "ACTIVE", "MISSED", "LAST RUN", "AGE");
        this.timeFormat = timeFormat;
    }

    @Override
    public void add(JsonNode document) {
        ObjectStatus object = GatewayJson.object(document);
        ScheduleStatus schedule = GatewayJson.schedule(object.status());
        row(
                object.namespace(),
                object.name(),
                List.of(
                        StyledText.of(shortened(schedule.schedule())),
                        StyledText.of(schedule.timeZone()),
                        next(object, schedule),
                        StyledText.of(Integer.toString(schedule.activeRuns())),
                        StyledText.of(Long.toString(schedule.missedTicks())),
                        schedule.runs().stream()
                                .filter(run -> run.cause() != ScheduleStatus.Cause.BACKFILL)
                                .findFirst()
                                .map(run -> StateColours.text(run.state()).plus(" " + timeFormat.ago(run.createdAt())))
                                .orElse(StyledText.of("-")),
                        StyledText.of(timeFormat.between(object.createdAt(), null))));
    }

    private StyledText next(ObjectStatus object, ScheduleStatus schedule) {
        if (object.deleting() || schedule.suspended()) {
            return StyledText.of(Style.DIM, object.deleting() ? "deleting" : "suspended");
        }
        return StyledText.of(schedule.nextRunAt() == null ? "-" : timeFormat.due(schedule.nextRunAt()));
    }
}
