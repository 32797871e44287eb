package dev.stoker.cli.views;

import dev.stoker.cli.api.GatewayJson;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.cli.terminal.Style;
import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.terminal.Table;
import dev.stoker.events.ObjectEvent;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.Backfill;
import dev.stoker.events.ScheduleStatus.ScheduledRun;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/** The page of {@code stoker schedule status}. All its times are in the schedule's zone. */
public final class SchedulePage {
    private SchedulePage() {}

    public static List<StyledText> of(ObjectStatus object, List<ObjectEvent> events, TimeFormat users) {
        ScheduleStatus schedule = GatewayJson.schedule(object.status());
        TimeFormat timeFormat = users.zoneOf(schedule);
        DetailPage page = new DetailPage(timeFormat);
        page.heading(object);
        page.field("Schedule", schedule.schedule() + (schedule.suspended() ? ", suspended" : ""));
        page.field("Time zone", timeFormat.zone() + ", also of the times below");
        page.field("Concurrency", schedule.concurrencyPolicy() + ", " + schedule.activeRuns() + " active");
        Instant next = schedule.nextRunAt();
        boolean tickWaits =
                next != null && !schedule.suspended() && !schedule.upcoming().contains(next);
        page.field("Held up", tickWaits ? schedule.message() : null);
        page.field("Next runs", ScheduleText.upcoming(schedule, timeFormat));
        page.moment("Last run", schedule.lastRunAt(), timeFormat::ago);
        page.field("Missed ticks", Long.toString(schedule.missedTicks()));
        Backfill backfill = schedule.backfill();
        if (backfill != null) {
            page.field("Backfill", ScheduleText.span(schedule, backfill, timeFormat));
            page.field("Progress", ScheduleText.progress(backfill));
        }
        page.metadata(object);
        page.section("Runs", schedule.runs().isEmpty() ? List.of() : runs(schedule.runs(), timeFormat));
        page.events(ObjectKind.SCHEDULE, events, shown -> EventTable.objectLines(shown, timeFormat));
        return page.lines();
    }

    private static List<StyledText> runs(List<ScheduledRun> runs, TimeFormat timeFormat) {
        Table table = new Table("TICK", "NAME", "CAUSE", "STATE", "RAN", "MESSAGE");
        for (ScheduledRun run : runs) {
            table.add(List.of(
                    StyledText.of(timeFormat.dateAndTime(run.scheduledAt())),
                    StyledText.of(Style.BOLD, run.name()),
                    StyledText.of(run.cause().name().toLowerCase(Locale.ROOT)),
                    StateColours.text(run.state()),
                    StyledText.of(
                            run.durationMillis() == null
                                    ? timeFormat.between(run.startedAt(), run.finishedAt())
                                    : TimeFormat.span(Duration.ofMillis(run.durationMillis()))),
                    StyledText.of(Style.DIM, run.removed() ? "(removed)" : "")
                            .plus(
                                    run.message() == null
                                            ? ""
                                            : (run.removed() ? " " : "") + StatusTable.shortened(run.message()))));
        }
        return table.drain();
    }
}
