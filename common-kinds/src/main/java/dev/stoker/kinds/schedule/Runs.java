package dev.stoker.kinds.schedule;

import dev.stoker.engine.Message;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Clipping;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ScheduleStatus.Backfill;
import dev.stoker.events.ScheduleStatus.Cause;
import dev.stoker.events.ScheduleStatus.ScheduledRun;
import dev.stoker.events.State;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Starts a schedule's runs, follows them, and deletes them. */
final class Runs {
    /** How many the status shows. */
    static final int SHOWN = 20;

    private static final int MAX_MESSAGE = 300;

    private Runs() {}

    static ScheduledRun start(LiveSchedule schedule, Cause cause, Instant scheduledAt) {
        String name = names(schedule).of(scheduledAt, taken -> find(schedule, taken) != null);
        ScheduledRun run = accepted(name, cause, scheduledAt, schedule.now);
        prepend(schedule, run);
        if (cause != Cause.BACKFILL) {
            schedule.state = schedule.state.withLastRunAt(schedule.now).withLastRunName(name);
        }
        create(schedule, run);
        String why =
                switch (cause) {
                    case SCHEDULE -> "for the tick of " + scheduledAt;
                    case BACKFILL -> "to backfill the tick of " + scheduledAt;
                    case MANUAL -> "on request";
                };
        schedule.effects.event("RunStarted", "Run " + name + " was started " + why + ".", false);
        schedule.effects.count(ScheduleKind.RUNS_METRIC, 1);
        return run;
    }

    /** Takes in what has become of a run. */
    static void follow(LiveSchedule schedule, Message.ChildChanged change) {
        String name = change.child().name();
        ScheduledRun before = find(schedule, name);
        if (change.status() instanceof ApplicationStatus status) {
            ScheduledRun known = before == null ? recall(schedule, name, status) : before;
            replace(schedule, known, seen(known, status));
            reviseHistory(schedule, known, status);
        } else if (before != null && !before.removed()) {
            replace(schedule, before, gone(before, change.refusal(), schedule.now));
            schedule.state = schedule.state.withDeleting(schedule.state.deleting().stream()
                    .filter(other -> !other.equals(name))
                    .toList());
            if (change.refusal() != null) {
                schedule.effects.event("RunRefused", "Run " + name + " was refused: " + brief(change.refusal()), true);
            }
        }
    }

    /** Under Replace, makes way for a new run. A backfill's runs are waited for. */
    static void replaceActive(LiveSchedule schedule) {
        if (!schedule.spec.concurrencyPolicy().equals(ScheduleSpec.REPLACE)) {
            return;
        }
        for (ScheduledRun run : schedule.state.active()) {
            if (run.cause() != Cause.BACKFILL && delete(schedule, run)) {
                schedule.effects.event(
                        "RunReplaced", "Run " + run.name() + " is deleted to make way for the next.", true);
            }
        }
    }

    /** Deletes the finished runs beyond the history limits, and forgets those that are gone and no longer shown. */
    static void prune(LiveSchedule schedule) {
        Stream.concat(
                        finished(schedule.state, true).skip(schedule.spec.successfulRunHistoryLimit()),
                        finished(schedule.state, false).skip(schedule.spec.failedRunHistoryLimit()))
                .toList()
                .forEach(run -> delete(schedule, run));
        List<ScheduledRun> runs = schedule.state.runs();
        schedule.state = schedule.state.withRuns(IntStream.range(0, runs.size())
                .filter(place -> place < SHOWN || !runs.get(place).removed())
                .mapToObj(runs::get)
                .toList());
    }

    /** Those that stay, newest first. A stopped run counts as failed. */
    static Stream<ScheduledRun> finished(ScheduleState state, boolean succeeded) {
        return state.runs().stream()
                .filter(run -> run.state().isFinal() && (run.state() == State.SUCCEEDED) == succeeded)
                .filter(run -> !run.removed() && !state.deleting().contains(run.name()));
    }

    /** Repeats what may not have arrived. */
    static void askAgain(LiveSchedule schedule) {
        for (ScheduledRun run : schedule.state.runs()) {
            if (schedule.state.deleting().contains(run.name())) {
                schedule.effects.deleteChild(key(schedule, run));
            } else if (run.uid() == null && !run.removed()) {
                create(schedule, run);
            }
        }
    }

    /** A tick's run has the same name and occasion whenever it is decided on, also after a restore. */
    private static void create(LiveSchedule schedule, ScheduledRun run) {
        ObjectKey key = key(schedule, run);
        String occasion =
                run.cause() == Cause.SCHEDULE ? "tick" : run.createdAt().toString();
        var unused = schedule.effects.createChild(
                key, schedule.spec.template().manifestOf(key, run.scheduledAt()), occasion);
    }

    private static boolean delete(LiveSchedule schedule, ScheduledRun run) {
        if (schedule.state.deleting().contains(run.name())) {
            return false;
        }
        schedule.effects.deleteChild(key(schedule, run));
        schedule.state =
                schedule.state.withDeleting(Stream.concat(schedule.state.deleting().stream(), Stream.of(run.name()))
                        .toList());
        return true;
    }

    /** A backup can hold a run that was started just after its schedule was saved. */
    private static ScheduledRun recall(LiveSchedule schedule, String name, ApplicationStatus status) {
        Instant tick = names(schedule).timeOf(name);
        schedule.history.add(tick, schedule.state.timing());
        ScheduledRun run = accepted(name, Cause.SCHEDULE, tick, status.submittedAt());
        prepend(schedule, run);
        return run;
    }

    /** A run that ends without an attempt leaves its tick to a backfill, unless the tick may have had another run. */
    private static void reviseHistory(LiveSchedule schedule, ScheduledRun before, ApplicationStatus status) {
        Backfill backfill = schedule.state.backfill();
        boolean first = before.cause() == Cause.SCHEDULE
                || (backfill != null && !backfill.again() && backfill.includes(before));
        if (first && !before.state().isFinal() && status.state().isFinal() && status.attempt() == 0) {
            schedule.history.remove(before.scheduledAt());
        } else if (before.cause() != Cause.MANUAL
                && before.state().isFinal()
                && (!status.state().isFinal() || status.attempt() > 0)) {
            // It may have been restarted.
            schedule.history.add(before.scheduledAt(), null);
        }
    }

    private static ScheduledRun seen(ScheduledRun run, ApplicationStatus status) {
        Instant start = status.startedAt();
        Instant end = status.finishedAt();
        boolean badEnd = status.state().isFinal() && status.state() != State.SUCCEEDED;
        boolean queued = status.queue() != null && status.queue().position() != null;
        return run.withUid(status.uid())
                .withState(status.state())
                .withStartedAt(start)
                .withFinishedAt(end)
                .withDurationMillis(
                        start == null || end == null
                                ? null
                                : Math.max(0, Duration.between(start, end).toMillis()))
                .withMessage(badEnd || queued ? brief(status.message()) : null)
                .withRemoved(false);
    }

    private static ScheduledRun gone(ScheduledRun run, @Nullable String refusal, Instant now) {
        if (run.state().isFinal()) {
            return run.withRemoved(true);
        }
        return run.withRemoved(true)
                .withState(refusal == null ? State.STOPPED : State.FAILED)
                .withFinishedAt(now)
                .withMessage(brief(Objects.requireNonNullElse(refusal, "It was removed before its end was known.")));
    }

    private static void replace(LiveSchedule schedule, ScheduledRun before, ScheduledRun after) {
        List<ScheduledRun> runs = new ArrayList<>(schedule.state.runs());
        runs.set(runs.indexOf(before), after);
        schedule.state = schedule.state.withRuns(List.copyOf(runs));
        Backfill backfill = schedule.state.backfill();
        if (backfill != null && backfill.includes(after)) {
            schedule.state = schedule.state.withBackfill(counted(counted(backfill, before, -1), after, 1));
        }
    }

    private static Backfill counted(Backfill backfill, ScheduledRun run, int change) {
        if (run.state() == State.SUCCEEDED) {
            return backfill.withSucceeded(backfill.succeeded() + change);
        }
        return run.state().isFinal() ? backfill.withFailed(backfill.failed() + change) : backfill;
    }

    private static ScheduledRun accepted(String name, Cause cause, Instant scheduledAt, Instant createdAt) {
        return new ScheduledRun(
                name, null, cause, scheduledAt, createdAt, State.ACCEPTED, null, null, null, null, false);
    }

    private static void prepend(LiveSchedule schedule, ScheduledRun run) {
        schedule.state = schedule.state.withRuns(
                Stream.concat(Stream.of(run), schedule.state.runs().stream()).toList());
    }

    private static @Nullable ScheduledRun find(LiveSchedule schedule, String name) {
        return schedule.state.runs().stream()
                .filter(run -> run.name().equals(name))
                .findFirst()
                .orElse(null);
    }

    private static RunNames names(LiveSchedule schedule) {
        return new RunNames(schedule.effects.key().name());
    }

    private static ObjectKey key(LiveSchedule schedule, ScheduledRun run) {
        return new ObjectKey(ObjectKey.APPLICATIONS, schedule.effects.key().namespace(), run.name());
    }

    private static String brief(String message) {
        return Clipping.head(message, MAX_MESSAGE);
    }
}
