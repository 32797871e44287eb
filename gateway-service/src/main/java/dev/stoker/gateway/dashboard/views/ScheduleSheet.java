package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.ScheduledRun;
import dev.stoker.gateway.readmodel.ScheduleSummary;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What both a schedule's row and its page say of it. */
public record ScheduleSheet(ObjectStatus object, ScheduleStatus status, Instant now) {
    private static final DateTimeFormatter TO_THE_MINUTE =
            DateTimeFormatter.ofPattern("EEE d MMM uuuu, HH:mm", Locale.ENGLISH);
    private static final DateTimeFormatter TO_THE_SECOND =
            DateTimeFormatter.ofPattern("EEE d MMM uuuu, HH:mm:ss", Locale.ENGLISH);

    /**
     * A time at which a run is due.
     *
     * @param zoned on the schedule's clock, by which its expression is read
     */
    public record Tick(Moment moment, String zoned) {}

    /** A run as a table shows it. */
    public record RunRow(ScheduledRun run, @Nullable String link, Badge badge, Tick tick, String cause, String ran) {}

    public static ScheduleSheet of(ObjectStatus object, Instant now) {
        return new ScheduleSheet(object, ScheduleStatus.of(object), now);
    }

    public String link() {
        return Links.page(object.key());
    }

    public Badge badge() {
        if (object.deleting()) {
            return new Badge("Deleting", "wait");
        }
        if (status.suspended()) {
            return new Badge("Suspended", "idle");
        }
        if (ScheduleSummary.of(status).isOverdue(now)) {
            return new Badge("Overdue", "wait");
        }
        return status.activeRuns() > 0 ? new Badge("Active", "run") : new Badge("Scheduled", "good");
    }

    /** Absent while it is suspended. */
    public @Nullable Tick next() {
        return status.suspended() || status.nextRunAt() == null ? null : tick(status.nextRunAt());
    }

    public List<Tick> upcoming() {
        return status.upcoming().stream().map(this::tick).toList();
    }

    public RunChart chart() {
        return RunChart.of(status.runs(), now);
    }

    /** Newest first. */
    public List<RunRow> runs() {
        return status.runs().stream().map(this::row).toList();
    }

    public @Nullable RunRow last() {
        return status.runs().isEmpty() ? null : row(status.runs().get(0));
    }

    Tick tick(Instant at) {
        ZonedDateTime time = at.atZone(status.zone());
        return new Tick(new Moment(at, now), (time.getSecond() == 0 ? TO_THE_MINUTE : TO_THE_SECOND).format(time));
    }

    private RunRow row(ScheduledRun run) {
        String cause =
                switch (run.cause()) {
                    case SCHEDULE -> "";
                    case MANUAL -> "run by hand";
                    case BACKFILL -> "backfill";
                };
        return new RunRow(
                run,
                run.uid() == null ? null : Links.run(new ApplicationKey(object.namespace(), run.name()), run.uid()),
                Badge.of(run.state()),
                tick(run.scheduledAt()),
                cause,
                RunChart.duration(run, now));
    }
}
