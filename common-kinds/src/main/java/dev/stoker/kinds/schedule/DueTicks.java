package dev.stoker.kinds.schedule;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ScheduleStatus.Cause;
import dev.stoker.kinds.cron.Every;
import dev.stoker.kinds.cron.Ticks;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Follows the clock. Every tick either gets one run or is counted as missed: at most one waits, and a later one takes its place.
 */
final class DueTicks {
    private DueTicks() {}

    /** Notes the ticks that have come, and sets the timer for the next. Those of a suspension wait until it is over. */
    static void collect(LiveSchedule schedule) {
        ScheduleState state = schedule.state;
        Instant next = state.nextTick();
        if (next == null || state.suspended() || !schedule.effects.reached(next)) {
            return;
        }
        Ticks ticks = state.timing().ticks();
        Ticks.Elapsed elapsed = ticks.elapsed(next, schedule.now);
        long missed = elapsed.count() - (state.dueTick() == null ? 1 : 0);
        schedule.state = state.withDueTick(elapsed.latest())
                .withNextTick(ticks.after(elapsed.latest()))
                .withMissedTicks(state.missedTicks() + missed);
        if (missed > 0) {
            String why = state.dueTick() == null
                    ? "Stoker was away or the schedule was suspended"
                    : "an earlier run was active";
            schedule.effects.event(
                    "TicksMissed",
                    "%s missed while %s. The latest, of %s, is now due."
                            .formatted(ScheduleDocument.ticksWere(missed), why, elapsed.latest()),
                    true);
            schedule.effects.count(ScheduleKind.MISSED_METRIC, missed);
        }
    }

    /** A new timing holds from now on, or from the end of a suspension. A tick of the old one that waits still gets its run. */
    static void retime(LiveSchedule schedule) {
        if (!schedule.spec.timing().equals(schedule.state.timing())) {
            schedule.state = schedule.state.withTiming(schedule.spec.timing()).withNextTick(null);
        }
        if (schedule.state.nextTick() == null && !schedule.state.suspended()) {
            schedule.state =
                    schedule.state.withNextTick(schedule.state.timing().ticks().after(schedule.now));
        }
    }

    /** Starts the run of the tick that waits, if the concurrency policy allows. */
    static void run(LiveSchedule schedule) {
        Instant due = schedule.state.dueTick();
        if (due != null && schedule.history.hasRun(due)) {
            schedule.state = schedule.state.withDueTick(null);
        } else if (due != null && !schedule.state.suspended()) {
            Runs.replaceActive(schedule);
            if (schedule.hasRoom()) {
                var unused = Runs.start(schedule, Cause.SCHEDULE, due);
                schedule.history.add(due, schedule.state.timing());
                schedule.state = schedule.state.withDueTick(null);
                if (schedule.state.timing().ticks() instanceof Every every) {
                    // The clock may have been set back while the tick waited.
                    schedule.state =
                            schedule.state.withNextTick(every.after(Collections.max(List.of(due, schedule.now))));
                }
            }
        }
        if (!schedule.state.suspended()) {
            var unused = schedule.effects.reached(Objects.requireNonNull(schedule.state.nextTick()));
        }
    }

    /** Goes on where kubeflow's operator, or a Stoker whose Kafka is lost, left the custom resource's status. */
    static void takeOver(LiveSchedule schedule, JsonNode resource) {
        Instant lastRun = time(resource.at("/status/lastRun"), schedule.now);
        Timing timing = schedule.state.timing();
        Instant nextRun = time(resource.at("/status/nextRun"), timing.ticks().after(schedule.now));
        if (lastRun != null) {
            Instant created = time(resource.at("/metadata/creationTimestamp"), lastRun);
            schedule.history.add(new TickHistory.Span(Objects.requireNonNullElse(created, lastRun), lastRun, timing));
            schedule.state = schedule.state
                    .withLastRunAt(lastRun)
                    .withLastRunName(resource.at("/status/lastRunName").textValue())
                    .withNextTick(timing.ticks().after(lastRun));
        }
        if (nextRun != null) {
            schedule.state = schedule.state.withNextTick(nextRun);
        }
    }

    /** The operator leaves nextRun as it was when a schedule is edited, so a time from there has a bound. */
    private static @Nullable Instant time(JsonNode text, Instant latest) {
        try {
            Instant time = Instant.parse(text.asText());
            return time.isBefore(Backfills.EARLIEST)
                    ? null
                    : (time.isAfter(latest) ? latest : time).truncatedTo(ChronoUnit.SECONDS);
        } catch (DateTimeParseException absent) {
            return null;
        }
    }
}
