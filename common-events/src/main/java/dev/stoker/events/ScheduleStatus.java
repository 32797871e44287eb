package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@code status} in the {@link ObjectStatus} of a ScheduledSparkApplication. A tick is a time at which a run is due.
 *
 * @param schedule the cron expression, as written
 * @param timeZone the zone in which it is read
 * @param concurrencyPolicy {@code Allow}, {@code Forbid} or {@code Replace}
 * @param nextRunAt the next tick. It is in the past while the schedule is suspended or a tick waits
 * @param upcoming the next three ticks; empty while it is suspended
 * @param lastRunAt when the latest run was started, a backfill's apart
 * @param pastSuccessfulRunNames those that still exist, newest first
 * @param pastFailedRunNames the same for runs that failed or were stopped
 * @param missedTicks how many ticks have had no run of their own, since it was created
 * @param runs the latest 20, newest first, also where the history limits have removed them
 * @param backfill the current or last one
 */
public record ScheduleStatus(
        String schedule,
        String timeZone,
        String concurrencyPolicy,
        boolean suspended,
        @Nullable Instant nextRunAt,
        List<Instant> upcoming,
        @Nullable Instant lastRunAt,
        @Nullable String lastRunName,
        List<String> pastSuccessfulRunNames,
        List<String> pastFailedRunNames,
        int activeRuns,
        long missedTicks,
        List<ScheduledRun> runs,
        @Nullable Backfill backfill,
        String message) {

    /** The kind in a schedule's {@link ObjectKey}. */
    public static final String KIND = "schedules";

    /** The label by which a run names its schedule. */
    public static final String LABEL = "sparkoperator.k8s.io/scheduled-app-name";

    public static ScheduleStatus of(ObjectStatus schedule) {
        return RecordJson.mapper().convertValue(schedule.status(), ScheduleStatus.class);
    }

    /** The zone of that name, or UTC if this JDK is too old to know it. */
    public ZoneId zone() {
        try {
            return ZoneId.of(timeZone, ZoneId.SHORT_IDS);
        } catch (DateTimeException newerThanThisJdk) {
            return ZoneId.of("UTC");
        }
    }

    /** What started a run. */
    public enum Cause {
        @JsonEnumDefaultValue
        SCHEDULE,
        MANUAL,
        BACKFILL
    }

    /**
     * One application that a schedule started.
     *
     * @param uid absent until the application exists
     * @param scheduledAt its tick, or for a manual run the time of the request
     * @param createdAt when the schedule started it
     * @param state the application's; a final one is the run's outcome
     * @param durationMillis from its first driver's start to its end; absent until then
     * @param message why it failed, was stopped, or waits in a queue
     * @param removed whether the application no longer exists
     */
    @RecordBuilder
    @RecordBuilder.Options(addStaticBuilder = false)
    public record ScheduledRun(
            String name,
            @Nullable String uid,
            Cause cause,
            Instant scheduledAt,
            Instant createdAt,
            State state,
            @Nullable Instant startedAt,
            @Nullable Instant finishedAt,
            @Nullable Long durationMillis,
            @Nullable String message,
            boolean removed)
            implements ScheduleStatusScheduledRunBuilder.With {}

    /**
     * Runs for the ticks of a past span of time, oldest first.
     *
     * @param again whether ticks that have had a run get another
     * @param ticks how many the span has
     * @param skipped those that were passed over, having had a run
     * @param failed runs that failed or were stopped
     * @param finishedAt when its last run ended; absent while it goes on
     * @param cancelled whether it starts no further runs: on request, or because one was refused
     */
    @RecordBuilder
    @RecordBuilder.Options(addStaticBuilder = false)
    public record Backfill(
            Instant from,
            Instant to,
            int parallel,
            boolean again,
            int ticks,
            int started,
            int skipped,
            int succeeded,
            int failed,
            Instant requestedAt,
            @Nullable Instant finishedAt,
            boolean cancelled)
            implements ScheduleStatusBackfillBuilder.With {

        /** How many of its runs have not ended. */
        public int active() {
            return started - succeeded - failed;
        }

        /** How many of its ticks were skipped, or have a run that has ended. */
        public int done() {
            return skipped + succeeded + failed;
        }

        /** Whether the run is one of its own, and not of an earlier backfill. */
        public boolean includes(ScheduledRun run) {
            return run.cause() == Cause.BACKFILL && !run.createdAt().isBefore(requestedAt);
        }
    }
}
