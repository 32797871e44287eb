package dev.stoker.gateway.readmodel;

import dev.stoker.events.ScheduleStatus;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The part of a schedule's status that stays in memory. */
public record ScheduleSummary(boolean suspended, @Nullable Instant nextRunAt, long missedTicks) {
    /** gc starts a run within moments of its tick, also among thousands. */
    private static final Duration GRACE = Duration.ofMinutes(1);

    public static ScheduleSummary of(ScheduleStatus status) {
        return new ScheduleSummary(status.suspended(), status.nextRunAt(), status.missedTicks());
    }

    /** Whether a tick is long due: it waits for a run to end, or gc is away. */
    public boolean isOverdue(Instant now) {
        return !suspended && nextRunAt != null && nextRunAt.isBefore(now.minus(GRACE));
    }
}
