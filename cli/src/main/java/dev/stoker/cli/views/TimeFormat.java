package dev.stoker.cli.views;

import dev.stoker.events.ScheduleStatus;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import org.jspecify.annotations.Nullable;

/** Moments and spans as people say them, in the user's time zone. */
public record TimeFormat(Clock clock) {
    private static final DateTimeFormatter DATE_AND_TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss");
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss");

    /** The two largest units, as kubectl shows an age: {@code 45s}, {@code 3m20s}, {@code 2d4h}. */
    public static String span(Duration duration) {
        long seconds = Math.max(0, duration.toSeconds());
        if (seconds < 60) {
            return seconds + "s";
        }
        if (seconds < 3600) {
            return pair(seconds / 60, "m", seconds % 60, "s");
        }
        return seconds < 86_400
                ? pair(seconds / 3600, "h", seconds / 60 % 60, "m")
                : pair(seconds / 86_400, "d", seconds / 3600 % 24, "h");
    }

    /** In a schedule's zone, in which its expression and the times of a backfill are written. */
    TimeFormat zoneOf(ScheduleStatus schedule) {
        return new TimeFormat(clock.withZone(schedule.zone()));
    }

    String zone() {
        return clock.getZone().getId();
    }

    /** From a start to an end, or to now while there is none; a dash without a start. */
    String between(@Nullable Instant start, @Nullable Instant end) {
        return start == null ? "-" : span(Duration.between(start, end == null ? clock.instant() : end));
    }

    /** A moment that has passed, although the server's clock may be ahead. */
    String ago(Instant moment) {
        return between(moment, null) + " ago";
    }

    /** A moment for which something is planned that has not happened yet. */
    String due(Instant moment) {
        Duration ahead = Duration.between(clock.instant(), moment);
        return ahead.toSeconds() > 0 ? "in " + span(ahead) : "due now";
    }

    String dateAndTime(Instant moment) {
        return DATE_AND_TIME.format(moment.atZone(clock.getZone()));
    }

    String timeOfDay(Instant moment) {
        return TIME.format(moment.atZone(clock.getZone()));
    }

    private static String pair(long large, String largeUnit, long small, String smallUnit) {
        return large + largeUnit + (small == 0 ? "" : small + smallUnit);
    }
}
