package dev.stoker.kinds.schedule;

import dev.stoker.engine.kind.Effects;
import dev.stoker.engine.kind.Kind;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.engine.kind.ManifestContext;
import dev.stoker.engine.kind.Trigger;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.Topic;
import dev.stoker.spec.document.Field;
import java.util.List;
import java.util.Set;

/**
 * kubeflow's ScheduledSparkApplication. A run is its child, asked for in the transaction that moves the schedule past the
 * tick. So a tick starts one run, whichever process dies.
 */
public final class ScheduleKind implements Kind<ScheduleSpec, ScheduleState> {
    public static final KindNames NAMES = new KindNames(
            "sparkoperator.k8s.io",
            "v1beta2",
            "ScheduledSparkApplication",
            "scheduledsparkapplications",
            ScheduleStatus.KIND,
            Topic.SCHEDULES,
            ScheduleActions.ALL);

    public static final String RUNS_METRIC = "stoker.schedule.runs";
    public static final String MISSED_METRIC = "stoker.schedule.missed.ticks";

    @Override
    public KindNames names() {
        return NAMES;
    }

    @Override
    public Class<ScheduleSpec> specType() {
        return ScheduleSpec.class;
    }

    @Override
    public Class<ScheduleState> stateType() {
        return ScheduleState.class;
    }

    @Override
    public ScheduleSpec readSpec(Field spec, ManifestContext context) {
        return ScheduleSpec.read(spec, context);
    }

    @Override
    public Set<String> placeholders() {
        return Set.of(RunTemplate.SCHEDULED_TIME);
    }

    @Override
    public Set<String> parameters(String action) {
        return action.equals(ScheduleActions.BACKFILL) ? BackfillRequest.PARAMETERS : Set.of();
    }

    @Override
    public ScheduleState initialState(ScheduleSpec spec) {
        return new ScheduleState(
                spec.timing(), null, null, false, false, null, null, 0, List.of(), List.of(), null, null);
    }

    @Override
    public ScheduleState reconcile(ScheduleSpec spec, ScheduleState state, Trigger trigger, Effects effects) {
        LiveSchedule schedule = new LiveSchedule(spec, state, effects);
        if (trigger instanceof Trigger.SpecApplied applied) {
            // An edit can overtake the timer of a tick that has come.
            DueTicks.collect(schedule);
            DueTicks.takeOver(schedule, applied.takenOver());
            boolean suspend = Boolean.TRUE.equals(spec.suspend());
            if (spec.suspend() != null || state.suspendInSpec()) {
                schedule.state = schedule.state.withSuspended(suspend).withSuspendInSpec(suspend);
            }
        } else if (trigger instanceof Trigger.Action action) {
            ScheduleActions.obey(schedule, action);
        } else if (trigger instanceof Trigger.ChildUpdate update) {
            Runs.follow(schedule, update.change());
            Backfills.stopIfRefused(schedule, update.change());
        } else if (trigger instanceof Trigger.MessagesLost) {
            Runs.askAgain(schedule);
        }
        DueTicks.retime(schedule);
        DueTicks.collect(schedule);
        DueTicks.run(schedule);
        Backfills.advance(schedule);
        Runs.prune(schedule);
        return schedule.state;
    }

    @Override
    public boolean hasDrifted(ScheduleSpec spec, ScheduleState state) {
        return spec.suspend() != null && spec.suspend() != state.suspended();
    }

    @Override
    public ScheduleStatus status(ScheduleSpec spec, ScheduleState state) {
        return ScheduleDocument.of(spec, state);
    }
}
