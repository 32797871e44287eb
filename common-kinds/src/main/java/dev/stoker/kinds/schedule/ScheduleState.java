package dev.stoker.kinds.schedule;

import dev.stoker.events.ScheduleStatus.Backfill;
import dev.stoker.events.ScheduleStatus.ScheduledRun;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What gc knows of a schedule. A stored format.
 *
 * @param timing that which {@code nextTick} follows from
 * @param nextTick absent in a suspension that began before this timing did
 * @param dueTick a tick whose run has not started
 * @param suspendInSpec what the spec last said; requests suspend and resume without changing it
 * @param runs newest first: all that exist, and the latest that do not
 * @param deleting the names of the runs whose deletion was asked for
 * @param backfillAt where the backfill goes on; absent once it has passed its last tick
 */
@RecordBuilder
public record ScheduleState(
        Timing timing,
        @Nullable Instant nextTick,
        @Nullable Instant dueTick,
        boolean suspended,
        boolean suspendInSpec,
        @Nullable Instant lastRunAt,
        @Nullable String lastRunName,
        long missedTicks,
        List<ScheduledRun> runs,
        List<String> deleting,
        @Nullable Backfill backfill,
        @Nullable BackfillCursor backfillAt)
        implements ScheduleStateBuilder.With {

    /** A backfill keeps the timing that it was asked under, whatever becomes of the schedule's. */
    record BackfillCursor(Timing timing, Instant tick) {}

    /** The runs that have not ended. */
    List<ScheduledRun> active() {
        return runs.stream().filter(run -> !run.state().isFinal()).toList();
    }
}
