package dev.stoker.kinds.schedule;

import dev.stoker.engine.Message;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ScheduleStatus.Backfill;
import dev.stoker.events.ScheduleStatus.Cause;
import dev.stoker.events.State;
import dev.stoker.kinds.cron.Every;
import dev.stoker.kinds.cron.Ticks;
import dev.stoker.kinds.schedule.ScheduleState.BackfillCursor;
import dev.stoker.spec.Fault;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the ticks of a past span of time, oldest first and a few at a time. */
final class Backfills {
    static final int MAX_TICKS = 10_000;

    /** A run's name has no room for the sign of an earlier time. */
    static final Instant EARLIEST = Instant.EPOCH;

    private Backfills() {}

    static void request(LiveSchedule schedule, Map<String, String> parameters) {
        Timing timing = schedule.state.timing();
        try {
            BackfillRequest request = BackfillRequest.read(parameters, timing.zone(), schedule.now);
            String conflict = conflict(schedule, request);
            if (conflict.isEmpty()) {
                begin(schedule, request, ticksOf(request, timing.ticks()));
            } else {
                schedule.effects.answer(Result.CONFLICT, conflict);
            }
        } catch (BackfillRequest.InvalidException e) {
            schedule.effects.reject(new Fault(e.parameter, String.valueOf(e.getMessage()), null));
        }
    }

    static void cancel(LiveSchedule schedule) {
        Backfill backfill = schedule.state.backfill();
        if (backfill == null || schedule.state.backfillAt() == null) {
            schedule.effects.answer(Result.UNCHANGED, "No backfill has runs left to start.");
        } else {
            schedule.state =
                    schedule.state.withBackfill(backfill.withCancelled(true)).withBackfillAt(null);
            schedule.effects.answer(Result.DONE, "The backfill starts no further runs. Its active ones go on.");
        }
    }

    /** The next tick's run would be refused as quickly, and so on through the whole span. */
    static void stopIfRefused(LiveSchedule schedule, Message.ChildChanged change) {
        Backfill backfill = schedule.state.backfill();
        String name = change.child().name();
        boolean refused = change.refusal() != null
                || (change.status() instanceof ApplicationStatus status
                        && status.state() == State.FAILED
                        && status.attempt() == 0);
        if (refused
                && backfill != null
                && schedule.state.backfillAt() != null
                && schedule.state.runs().stream().anyMatch(run -> run.name().equals(name) && backfill.includes(run))) {
            schedule.state =
                    schedule.state.withBackfill(backfill.withCancelled(true)).withBackfillAt(null);
            schedule.effects.event(
                    "BackfillStopped",
                    "Run " + name
                            + " was refused, so the backfill starts no others. Mend the cause, and ask for the same span again.",
                    true);
        }
    }

    /** It comes after the schedule's own tick in each decision, so it never takes the room that the tick waits for. */
    static void advance(LiveSchedule schedule) {
        Backfill backfill = schedule.state.backfill();
        if (backfill == null || backfill.finishedAt() != null) {
            return;
        }
        BackfillCursor at = schedule.state.backfillAt();
        while (at != null) {
            if (!backfill.again() && schedule.history.hasRun(at.tick())) {
                backfill = backfill.withSkipped(backfill.skipped() + 1);
            } else if (backfill.active() < backfill.parallel() && schedule.hasRoom() && allExist(schedule)) {
                var unused = Runs.start(schedule, Cause.BACKFILL, at.tick());
                schedule.history.add(at.tick(), at.timing());
                backfill = backfill.withStarted(backfill.started() + 1);
            } else {
                break;
            }
            Instant next = at.timing().ticks().after(at.tick());
            at = next.isAfter(backfill.to()) ? null : new BackfillCursor(at.timing(), next);
        }
        if (at == null && backfill.active() == 0) {
            backfill = backfill.withFinishedAt(schedule.now);
            schedule.effects.event(
                    "BackfillFinished",
                    "The backfill is over. Of its %d ticks, %d succeeded, %d failed or were stopped, and %d were skipped."
                            .formatted(backfill.ticks(), backfill.succeeded(), backfill.failed(), backfill.skipped()),
                    backfill.failed() > 0);
        }
        schedule.state = schedule.state.withBackfill(backfill).withBackfillAt(at);
    }

    /** Runs are created in different partitions. Asked for together, they would reach their queue in any order. */
    private static boolean allExist(LiveSchedule schedule) {
        return schedule.state.active().stream().allMatch(run -> run.uid() != null);
    }

    private static String conflict(LiveSchedule schedule, BackfillRequest request) {
        Backfill last = schedule.state.backfill();
        if (last != null && last.finishedAt() == null) {
            return "The backfill from " + last.from() + " to " + last.to()
                    + " is not over. Wait for its runs to end, or " + (last.cancelled() ? "" : "cancel it and ")
                    + "stop them.";
        }
        if (schedule.state.timing().ticks() instanceof Every) {
            return "A schedule with @every has no fixed ticks to backfill. Give it a cron expression first.";
        }
        return request.parallel() > schedule.spec.mostActive()
                ? "Under the concurrencyPolicy " + schedule.spec.concurrencyPolicy()
                        + ", runs do not overlap. Backfill with parallel 1, or set the policy to Allow first."
                : "";
    }

    private static List<Instant> ticksOf(BackfillRequest request, Ticks ticks) throws BackfillRequest.InvalidException {
        Instant first = ticks.after(request.from().minusNanos(1));
        List<Instant> all = Stream.iterate(first, tick -> !tick.isAfter(request.to()), ticks::after)
                .limit(MAX_TICKS + 1L)
                .toList();
        if (all.isEmpty()) {
            throw new BackfillRequest.InvalidException(
                    "to",
                    "the schedule has no tick from " + request.from() + " to " + request.to() + ". The next is at "
                            + first + ".");
        }
        if (all.size() > MAX_TICKS) {
            throw new BackfillRequest.InvalidException(
                    "to",
                    "a backfill takes at most " + MAX_TICKS + " ticks. End this one at " + all.get(MAX_TICKS - 1)
                            + ", and go on with another.");
        }
        return all;
    }

    private static void begin(LiveSchedule schedule, BackfillRequest request, List<Instant> ticks) {
        long skips = request.again()
                ? 0
                : ticks.stream().filter(schedule.history::hasRun).count();
        schedule.state = schedule.state
                .withBackfill(new Backfill(
                        request.from(),
                        request.to(),
                        request.parallel(),
                        request.again(),
                        ticks.size(),
                        0,
                        0,
                        0,
                        0,
                        schedule.now,
                        null,
                        false))
                .withBackfillAt(new BackfillCursor(schedule.state.timing(), ticks.get(0)));
        schedule.effects.answer(
                Result.DONE,
                "The backfill has %d %s from %s to %s, and runs %d at a time."
                                .formatted(
                                        ticks.size(),
                                        ticks.size() == 1 ? "tick" : "ticks",
                                        ticks.get(0),
                                        ticks.get(ticks.size() - 1),
                                        request.parallel())
                        + (skips == 0
                                ? ""
                                : " It skips the " + skips
                                        + " that had a run already: to repeat those, use --again or again=true."));
    }
}
