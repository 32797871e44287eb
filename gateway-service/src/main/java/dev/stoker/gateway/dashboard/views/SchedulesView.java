package dev.stoker.gateway.dashboard.views;

import java.time.Instant;
import java.util.List;

/** The list of schedules. */
public record SchedulesView(ObjectList list, List<ScheduleSheet> rows) {
    public static SchedulesView of(ObjectList list, Instant now) {
        return new SchedulesView(
                list,
                list.page().items().stream()
                        .map(schedule -> ScheduleSheet.of(schedule, now))
                        .toList());
    }
}
