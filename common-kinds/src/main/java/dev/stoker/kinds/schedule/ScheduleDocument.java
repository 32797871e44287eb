package dev.stoker.kinds.schedule;

import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.Backfill;
import dev.stoker.events.ScheduleStatus.ScheduledRun;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A schedule as its users see it. */
final class ScheduleDocument {
    private static final int UPCOMING = 3;

    private ScheduleDocument() {}

    static ScheduleStatus of(ScheduleSpec spec, ScheduleState state) {
        Instant next = state.nextTick();
        return new ScheduleStatus(
                state.timing().expression(),
                state.timing().timeZone(),
                spec.concurrencyPolicy(),
                state.suspended(),
                state.dueTick() == null ? next : state.dueTick(),
                next == null || state.suspended()
                        ? List.of()
                        : Stream.iterate(next, state.timing().ticks()::after)
                                .limit(UPCOMING)
                                .toList(),
                state.lastRunAt(),
                state.lastRunName(),
                Runs.finished(state, true).map(ScheduledRun::name).toList(),
                Runs.finished(state, false).map(ScheduledRun::name).toList(),
                state.active().size(),
                state.missedTicks(),
                state.runs().stream().limit(Runs.SHOWN).toList(),
                state.backfill(),
                message(spec, state));
    }

    /** Why no further run can start. */
    static String obstacle(ScheduleSpec spec, ScheduleState state) {
        List<ScheduledRun> active = state.active();
        if (active.size() < spec.mostActive()) {
            return "too many old runs are still being deleted";
        }
        if (spec.concurrencyPolicy().equals(ScheduleSpec.ALLOW)) {
            return active.size() + " runs are active, which is the most that a schedule can have";
        }
        String name = active.get(0).name();
        return "run " + name + (state.deleting().contains(name) ? " is being deleted" : " is active")
                + ", and the concurrencyPolicy is " + spec.concurrencyPolicy();
    }

    static String ticksWere(long count) {
        return count == 1 ? "1 tick was" : count + " ticks were";
    }

    private static String message(ScheduleSpec spec, ScheduleState state) {
        List<String> sentences = new ArrayList<>();
        if (state.suspended()) {
            sentences.add("Suspended until it is resumed.");
        } else if (state.dueTick() != null) {
            sentences.add("The tick of " + state.dueTick() + " waits: " + obstacle(spec, state) + ".");
        } else {
            sentences.add("The next run starts at " + state.nextTick() + ".");
        }
        if (state.missedTicks() > 0) {
            sentences.add(ticksWere(state.missedTicks()) + " missed so far.");
        }
        Backfill backfill = state.backfill();
        if (backfill != null && backfill.finishedAt() == null) {
            sentences.add("A backfill has done %d of %d ticks.".formatted(backfill.done(), backfill.ticks()));
        }
        return String.join(" ", sentences);
    }
}
