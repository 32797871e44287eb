package dev.stoker.gc.lifecycle.status;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ApplicationStatus.StartDeadline;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.Outcome;
import dev.stoker.events.Reason;
import dev.stoker.events.SparkUi;
import dev.stoker.events.State;
import dev.stoker.events.Usage;
import dev.stoker.gc.lifecycle.model.Application;
import dev.stoker.gc.lifecycle.model.Definition;
import dev.stoker.gc.lifecycle.model.Intent;
import dev.stoker.gc.lifecycle.model.PodState;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.Seat;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An application as its users see it. */
public final class StatusDocument {
    private StatusDocument() {}

    public static ApplicationStatus of(Application app) {
        Definition definition = app.definition();
        Intent intent = app.intent();
        Run run = ownRun(app);
        Seat seat = ownSeat(app);
        return new ApplicationStatus(
                definition.key().namespace(),
                definition.key().name(),
                definition.uid(),
                app.counters().revision(),
                definition.format(),
                state(app),
                intent.reason(),
                StatusMessage.of(app),
                app.counters().attempt(),
                attempts(app),
                run == null ? null : driver(run),
                run == null ? ExecutorCounts.NONE : executors(run),
                definition.warnings(),
                definition.labels(),
                definition.submittedAt(),
                intent.startedAt(),
                intent.finishedAt(),
                intent.nextAttemptAt(),
                intent.expiresAt(),
                app.updatedAt(),
                intent.deleting(),
                definition.resource(),
                usage(app),
                app.executorTimeline(),
                null,
                definition.displayName(),
                seat == null ? null : seat.place());
    }

    public static State state(Application app) {
        Run run = ownRun(app);
        boolean settled = app.intent().settledAt() != null;
        return switch (app.intent().desired()) {
            case START -> run == null || isQueued(app) ? State.ACCEPTED : State.RESTARTING;
            case RUN -> {
                if (run == null || run.pod().uid() == null) {
                    yield State.ACCEPTED;
                }
                yield run.pod().startedAt() == null ? State.STARTING : State.RUNNING;
            }
            case SUSPEND -> settled ? State.SUSPENDED : State.STOPPING;
            case SUCCEED -> settled ? State.SUCCEEDED : State.STOPPING;
            case FAIL -> settled ? State.FAILED : State.STOPPING;
            case STOP -> settled ? State.STOPPED : State.STOPPING;
        };
    }

    public static List<Attempt> attempts(Application app) {
        Run run = ownRun(app);
        if (run == null) {
            return app.earlier();
        }
        Outcome outcome = run.termination() == null ? null : run.termination().outcome();
        PodState.Made made = run.pod().made();
        Instant startedAt = run.pod().startedAt();
        Instant finishedAt = outcome == null ? null : outcome.finishedAt();
        Attempt last = new Attempt(
                run.id().attempt(),
                outcome == null ? null : outcome.reason(),
                outcome == null ? null : outcome.exitCode(),
                outcome == null ? null : outcome.message(),
                run.pod().node(),
                run.requestedAt(),
                startedAt,
                finishedAt,
                outcome == null ? null : outcome.logTail(),
                missedDeadline(run),
                outcome == null ? null : outcome.error(),
                made == null ? null : made.sparkApplicationId(),
                made == null ? null : made.historyUrl(),
                millisBetween(run.requestedAt(), startedAt == null ? finishedAt : startedAt),
                millisBetween(startedAt, finishedAt),
                run.usage(),
                run.executorStats().exits());
        return Stream.concat(app.earlier().stream(), Stream.of(last)).toList();
    }

    /** Of all its attempts. Absent where none has held anything. */
    public static @Nullable Usage usage(Application app) {
        Run run = ownRun(app);
        Usage current = run == null ? null : run.usage();
        Usage earlier = app.earlierUsage();
        if (earlier == null || current == null) {
            return earlier == null ? current : earlier;
        }
        return earlier.plus(current);
    }

    private static @Nullable Long millisBetween(@Nullable Instant from, @Nullable Instant to) {
        return from == null || to == null
                ? null
                : Math.max(0, Duration.between(from, to).toMillis());
    }

    /** Goes by how far the driver had come when its attempt was ended. It may still start or become ready after that. */
    private static @Nullable StartDeadline missedDeadline(Run run) {
        var end = run.termination();
        if (end == null || end.outcome().reason() != Reason.START_TIMED_OUT) {
            return null;
        }
        var seen = run.pod().seen();
        if (seen == null || seen.startedAt() == null || !seen.startedAt().isBefore(end.at())) {
            return StartDeadline.DRIVER_START;
        }
        return seen.readyAt() != null && seen.readyAt().isBefore(end.at())
                ? StartDeadline.EXECUTORS_START
                : StartDeadline.DRIVER_READY;
    }

    /** Whether it has joined a queue, and begun no attempt since. */
    private static boolean isQueued(Application app) {
        Seat seat = ownSeat(app);
        return seat != null && Objects.equals(seat.lastAttempt(), app.counters().attempt());
    }

    private static @Nullable Seat ownSeat(Application app) {
        Seat seat = app.seat();
        return seat != null && seat.uid().equals(app.definition().uid()) ? seat : null;
    }

    private static @Nullable Run ownRun(Application app) {
        Run run = app.run();
        return run != null && run.id().uid().equals(app.definition().uid()) ? run : null;
    }

    private static ApplicationStatus.@Nullable Driver driver(Run run) {
        PodState pod = run.pod();
        if (pod.uid() == null) {
            return null;
        }
        SparkUi ui = pod.made() == null ? null : pod.made().ui();
        return new ApplicationStatus.Driver(
                run.podName(),
                pod.uid(),
                run.container(),
                pod.node(),
                run.termination() == null && pod.seen() != null && pod.seen().ready(),
                pod.gone() || run.removed(),
                pod.made() == null ? null : pod.made().sparkApplicationId(),
                ui == null ? null : Objects.requireNonNullElseGet(ui.ingressUrl(), () -> "http://" + ui.address()),
                ui,
                pod.made() == null ? null : pod.made().historyUrl());
    }

    private static ExecutorCounts executors(Run run) {
        if (!run.removed()) {
            return run.executorStats().counts();
        }
        boolean completed =
                run.termination() != null && run.termination().outcome().reason() == Reason.COMPLETED;
        return run.executorStats().orphaned(completed ? ExecutorCounts.Phase.COMPLETED : ExecutorCounts.Phase.FAILED);
    }
}
