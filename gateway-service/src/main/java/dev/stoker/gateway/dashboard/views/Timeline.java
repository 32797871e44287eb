package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.Reason;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The attempts on one axis of time, a lane for each: the wait for its driver, its run, the pauses after it, and a
 * mark for each preemption. Positions are percentages of the axis.
 */
public record Timeline(
        List<AttemptLane> lanes, @Nullable ExecutorChart executors, Moment start, Moment end, String length) {
    /** A run of a second must stay visible beside a backoff of an hour. */
    private static final double NARROWEST = 0.6;

    /** Absent for an application that has had no attempt. */
    static @Nullable Timeline of(ApplicationStatus status, List<ApplicationEvent> events, Instant now) {
        List<Attempt> attempts = status.attempts();
        if (attempts.isEmpty()) {
            return null;
        }
        Instant lastEnd =
                Objects.requireNonNullElse(attempts.get(attempts.size() - 1).finishedAt(), now);
        Instant first = attempts.get(0).requestedAt();
        Axis axis = new Axis(
                first,
                Collections.max(List.of(first, lastEnd, Objects.requireNonNullElse(status.nextAttemptAt(), first))));
        List<AttemptLane> lanes = new ArrayList<>();
        for (int i = 0; i < attempts.size(); i++) {
            Attempt attempt = attempts.get(i);
            boolean last = i + 1 == attempts.size();
            Instant end = attempt.finishedAt();
            Instant next = last ? status.nextAttemptAt() : attempts.get(i + 1).requestedAt();
            List<Pause> pauses = end != null && next != null && next.isAfter(end)
                    ? Pause.after(attempt, end, next, last, events)
                    : List.of();
            lanes.add(new AttemptLane(
                    attempt.number(),
                    bars(attempt, pauses, axis, now),
                    marks(attempt, events, axis),
                    new Badge(outcome(attempt), tone(attempt)),
                    details(attempt, now)));
        }
        return new Timeline(
                lanes,
                ExecutorChart.of(status.executorTimeline(), axis::at),
                new Moment(axis.from, now),
                new Moment(axis.to, now),
                Moment.between(axis.from, axis.to, now));
    }

    /** Whether the legend must explain bars of this kind. */
    public boolean has(String kind) {
        return lanes.stream().flatMap(lane -> lane.bars().stream()).anyMatch(bar -> bar.kind()
                .equals(kind));
    }

    private static List<Bar> bars(Attempt attempt, List<Pause> pauses, Axis axis, Instant now) {
        Instant end = Objects.requireNonNullElse(attempt.finishedAt(), now);
        List<Bar> bars = new ArrayList<>();
        pauses.forEach(pause -> bars.add(axis.bar(pause.cause().style, pause.cause().label, pause.from(), pause.to())));
        bars.add(axis.bar(
                "waiting", "Waited", attempt.requestedAt(), Objects.requireNonNullElse(attempt.startedAt(), end)));
        if (attempt.startedAt() != null) {
            bars.add(axis.bar(tone(attempt), "Ran", attempt.startedAt(), end));
        }
        return bars;
    }

    private static List<DisruptionMark> marks(Attempt attempt, List<ApplicationEvent> events, Axis axis) {
        Stream<DisruptionMark> executors = events.stream()
                .filter(event ->
                        event.attempt() == attempt.number() && !event.at().isBefore(attempt.requestedAt()))
                .filter(event -> event.reason().equals("ExecutorPreempted")
                        || event.reason().equals("ExecutorEvicted"))
                .map(event -> new DisruptionMark("executor", percent(axis.at(event.at())), event.message()));
        Stream<DisruptionMark> driver = Stream.ofNullable(disrupted(attempt) ? attempt.finishedAt() : null)
                .map(at -> new DisruptionMark("driver", percent(axis.at(at)), Objects.toString(attempt.message(), "")));
        return Stream.concat(executors, driver).toList();
    }

    private static boolean disrupted(Attempt attempt) {
        return attempt.reason() == Reason.PREEMPTED || attempt.reason() == Reason.EVICTED;
    }

    private static String outcome(Attempt attempt) {
        return Objects.toString(attempt.reason(), attempt.startedAt() == null ? "Waiting" : "Running");
    }

    private static String tone(Attempt attempt) {
        if (attempt.reason() == null) {
            return attempt.startedAt() == null ? "wait" : "run";
        }
        return switch (attempt.reason()) {
            case COMPLETED -> "good";
            case PREEMPTED, EVICTED -> "ousted";
            case SUPERSEDED, STOPPED, SUSPENDED -> "idle";
            case DRIVER_ERROR, OUT_OF_MEMORY, SUBMISSION_FAILED, START_TIMED_OUT, TIMED_OUT, DRIVER_DELETED -> "bad";
        };
    }

    private static String details(Attempt attempt, Instant now) {
        String time = attempt.startedAt() == null
                ? "waited " + Moment.between(attempt.requestedAt(), attempt.finishedAt(), now)
                : "ran " + Moment.between(attempt.startedAt(), attempt.finishedAt(), now);
        return time
                + (attempt.exitCode() == null || attempt.exitCode() == 0 ? "" : " · exit " + attempt.exitCode())
                + (attempt.node() == null ? "" : " · " + attempt.node());
    }

    private static String percent(double value) {
        return String.format(Locale.ROOT, "%.2f%%", value);
    }

    /** Nodes and Stoker have clocks of their own, so a moment may fall outside the axis; it is moved to the edge. */
    private record Axis(Instant from, Instant to) {
        double at(Instant moment) {
            double whole = Math.max(1, Duration.between(from, to).toMillis());
            return Math.max(
                    0, Math.min(100, 100 * (Duration.between(from, moment).toMillis() / whole)));
        }

        Bar bar(String kind, String label, Instant begin, Instant end) {
            double left = Math.min(at(begin), 100 - NARROWEST);
            double width = Math.max(NARROWEST, at(end) - left);
            return new Bar(kind, percent(left), percent(width), label + " " + Moment.between(begin, end, end));
        }
    }

    /** One attempt. */
    public record AttemptLane(int number, List<Bar> bars, List<DisruptionMark> marks, Badge outcome, String details) {}

    /** A stretch of time. */
    public record Bar(String kind, String x, String width, String title) {}

    /** A preemption or eviction. */
    public record DisruptionMark(String role, String x, String title) {}
}
