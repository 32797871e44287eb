package dev.stoker.kinds.cron;

import dev.stoker.kinds.cron.CronField.Values;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.stream.Stream;

/**
 * A cron expression as kubeflow's operator reads it, in a time zone.
 *
 * <p>Where the clocks change, one that names every hour follows the time that passes. Any other is due once for each
 * time on the wall clock: at the first of two, and at the change itself for one that is skipped.
 */
record Cron(Values minutes, Values hours, Values days, Values months, Values weekdays, ZoneId zone) implements Ticks {

    private static final int HOURS_IN_A_DAY = 24;

    /** Has every day that any year has, and every weekday in each month. */
    private static final LocalDate LEAP_YEAR = LocalDate.of(2000, 1, 1);

    static Cron parse(String expression, ZoneId zone) {
        String[] fields = expression.split("\\s+", -1);
        if (fields.length != CronField.values().length) {
            throw new InvalidScheduleException(
                    "expected five fields (minute, hour, day of the month, month, day of the week), as in \"30 2 * * *\""
                            + (fields.length > CronField.values().length ? ", and none for seconds or years" : ""),
                    expression);
        }
        Cron cron = new Cron(
                CronField.MINUTE.parse(fields[0]),
                CronField.HOUR.parse(fields[1]),
                CronField.DAY.parse(fields[2]),
                CronField.MONTH.parse(fields[3]),
                CronField.WEEKDAY.parse(fields[4]),
                zone);
        if (Stream.iterate(LEAP_YEAR, day -> day.getYear() == LEAP_YEAR.getYear(), day -> day.plusDays(1))
                .noneMatch(cron::isOn)) {
            throw new InvalidScheduleException(
                    "expected a day that its month has (to pause a schedule, set suspend)", expression);
        }
        return cron;
    }

    @Override
    public Instant after(Instant time) {
        return Long.bitCount(hours.bits()) == HOURS_IN_A_DAY ? byPassingTime(time) : byWallClock(time);
    }

    @Override
    public boolean includes(Instant first, Instant time) {
        return after(time.minusSeconds(1)).equals(time);
    }

    private Instant byWallClock(Instant time) {
        LocalDateTime local = LocalDateTime.ofInstant(time, zone);
        Instant tick;
        do {
            local = localAfter(local);
            ZoneOffsetTransition change = zone.getRules().getTransition(local);
            tick = change != null && change.isGap()
                    ? change.getInstant()
                    : local.atZone(zone).toInstant();
        } while (!tick.isAfter(time));
        return tick;
    }

    /** Looks in one stretch of a constant offset after another. */
    private Instant byPassingTime(Instant time) {
        ZoneOffset offset = zone.getRules().getOffset(time);
        ZoneOffsetTransition change = zone.getRules().nextTransition(time);
        Instant tick = localAfter(LocalDateTime.ofInstant(time, offset)).toInstant(offset);
        while (change != null && !tick.isBefore(change.getInstant())) {
            tick = localAfter(change.getDateTimeAfter().minusSeconds(1)).toInstant(change.getOffsetAfter());
            change = zone.getRules().nextTransition(change.getInstant());
        }
        return tick;
    }

    private LocalDateTime localAfter(LocalDateTime time) {
        LocalDateTime next = time.truncatedTo(ChronoUnit.MINUTES).plusMinutes(1);
        while (true) {
            if (!isOn(next.toLocalDate())) {
                next = next.toLocalDate().plusDays(1).atStartOfDay();
            } else if (!hours.has(next.getHour())) {
                next = next.withMinute(0).plusHours(1);
            } else if (!minutes.has(next.getMinute())) {
                next = next.plusMinutes(1);
            } else {
                return next;
            }
        }
    }

    /** With both kinds of day restricted, either suffices. */
    private boolean isOn(LocalDate date) {
        boolean day = days.has(date.getDayOfMonth());
        boolean weekday = weekdays.has(date.getDayOfWeek().getValue() % 7);
        boolean bothMust = days.any() || weekdays.any();
        return months.has(date.getMonthValue()) && (bothMust ? (day && weekday) : (day || weekday));
    }
}
