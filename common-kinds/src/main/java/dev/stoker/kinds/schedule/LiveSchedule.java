package dev.stoker.kinds.schedule;

import dev.stoker.engine.kind.Effects;
import java.time.Instant;

/** A schedule while the rules change it, during one decision. */
final class LiveSchedule {
    final ScheduleSpec spec;
    final Effects effects;
    final Instant now;
    final TickHistory history;
    ScheduleState state;

    LiveSchedule(ScheduleSpec spec, ScheduleState state, Effects effects) {
        this.spec = spec;
        this.state = state;
        this.effects = effects;
        this.now = effects.now();
        this.history = new TickHistory(effects.entries());
    }

    /** Whether the concurrency policy lets one more run start. */
    boolean hasRoom() {
        // Finished runs that are on their way out are children too.
        return state.active().size() < spec.mostActive()
                && state.runs().stream().filter(run -> !run.removed()).count() < Effects.MAX_CHILDREN;
    }
}
