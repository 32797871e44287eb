package dev.stoker.cli.views;

import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.Backfill;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Ticks and backfills in words. */
final class ScheduleText {
    private ScheduleText() {}

    /** Empty where no run is planned. */
    static String upcoming(ScheduleStatus schedule, TimeFormat timeFormat) {
        TimeFormat zoned = timeFormat.zoneOf(schedule);
        List<Instant> ticks = schedule.upcoming();
        return ticks.isEmpty()
                ? ""
                : zoned.dateAndTime(ticks.get(0)) + " (" + zoned.due(ticks.get(0)) + ")"
                        + ticks.stream()
                                .skip(1)
                                .map(tick -> ", " + zoned.dateAndTime(tick))
                                .collect(Collectors.joining());
    }

    /** What a backfill covers. */
    static String span(ScheduleStatus schedule, Backfill backfill, TimeFormat timeFormat) {
        TimeFormat zoned = timeFormat.zoneOf(schedule);
        return ticks(backfill.ticks()) + " from " + zoned.dateAndTime(backfill.from()) + " to "
                + zoned.dateAndTime(backfill.to()) + " (" + zoned.zone() + "), " + backfill.parallel() + " at a time"
                + (backfill.again() ? ", also those that have had a run" : "");
    }

    /** How far it has got. */
    static String progress(Backfill backfill) {
        List<String> parts = new ArrayList<>(List.of(
                backfill.succeeded() + " succeeded",
                backfill.failed() + " failed",
                backfill.skipped() + " had run before",
                backfill.active() + " active"));
        parts.removeIf(part -> part.startsWith("0 "));
        return (backfill.cancelled() ? "cancelled, " : "") + backfill.done() + " of " + ticks(backfill.ticks())
                + " done" + (parts.isEmpty() ? "" : ": " + String.join(", ", parts));
    }

    private static String ticks(int count) {
        return count + (count == 1 ? " tick" : " ticks");
    }
}
