package dev.stoker.kinds.schedule;

import dev.stoker.engine.kind.Trigger;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ScheduleStatus.Cause;
import java.util.Set;

/** What users can ask of a schedule. */
final class ScheduleActions {
    static final String BACKFILL = "backfill";
    static final Set<String> ALL = Set.of("run", "suspend", "resume", BACKFILL, "cancel-backfill");

    private ScheduleActions() {}

    static void obey(LiveSchedule schedule, Trigger.Action action) {
        switch (action.name()) {
            case "run" -> runNow(schedule);
            case "suspend" -> suspend(schedule, true);
            case "resume" -> suspend(schedule, false);
            case BACKFILL -> Backfills.request(schedule, action.parameters());
            default -> Backfills.cancel(schedule);
        }
    }

    /** It is no tick: it also starts while the schedule is suspended, and moves no time. It deletes no run, whatever the policy. */
    private static void runNow(LiveSchedule schedule) {
        if (schedule.hasRoom()) {
            String name = Runs.start(schedule, Cause.MANUAL, schedule.now).name();
            schedule.effects.answer(Result.DONE, "Run " + name + " was started.");
        } else {
            schedule.effects.answer(
                    Result.CONFLICT,
                    "No run can start now: " + ScheduleDocument.obstacle(schedule.spec, schedule.state)
                            + ". Wait for a run to end, or stop it.");
        }
    }

    private static void suspend(LiveSchedule schedule, boolean wanted) {
        if (schedule.effects.isCustomResource()) {
            schedule.effects.answer(
                    Result.CONFLICT, "The schedule belongs to a custom resource: set its spec.suspend with kubectl.");
        } else if (schedule.state.suspended() == wanted) {
            schedule.effects.answer(Result.UNCHANGED, wanted ? "It is suspended already." : "It is not suspended.");
        } else {
            schedule.state = schedule.state.withSuspended(wanted);
        }
    }
}
