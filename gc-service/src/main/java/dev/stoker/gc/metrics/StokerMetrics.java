package dev.stoker.gc.metrics;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.Preemption;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.gc.lifecycle.context.EventReasons;
import dev.stoker.kinds.schedule.ScheduleKind;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** gc's own metrics. No label takes its values from users. */
final class StokerMetrics {
    private static final Map<String, Activity> WAITS = Map.of(
            "queue", Activity.WAITS_FOR_QUEUE,
            "restart", Activity.WAITS_FOR_RESTART,
            "pod", Activity.WAITS_FOR_POD,
            "node", Activity.WAITS_FOR_NODE,
            "container", Activity.WAITS_FOR_CONTAINER,
            "executors", Activity.WAITS_FOR_EXECUTORS);
    private static final Map<String, Activity> EXECUTORS =
            Map.of("pending", Activity.EXECUTOR_PENDING, "running", Activity.EXECUTOR_RUNNING);

    private final MeterRegistry meters;
    private final Counter deadLetters;
    private final Counter accepted;
    private final Counter executorsLost;
    private final Timer submitToDriver;
    private final Timer queueWait;
    private final Timer attemptStart;
    private final Timer attemptRun;

    StokerMetrics(MeterRegistry meters, LiveTotals live) {
        this.meters = meters;
        this.deadLetters = meters.counter("stoker.dead.letters");
        this.accepted = meters.counter("stoker.applications.accepted");
        this.executorsLost = meters.counter("stoker.executors.lost");
        this.submitToDriver = Timer.builder("stoker.submit.to.driver")
                .description("From an application's admission until its first driver pod is known to exist")
                .serviceLevelObjectives(
                        LongStream.of(50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000, 30_000, 60_000, 300_000)
                                .mapToObj(Duration::ofMillis)
                                .toArray(Duration[]::new))
                .register(meters);
        this.queueWait = Timer.builder("stoker.queue.wait")
                .description("From joining a queue until it gives the application a place")
                .register(meters);
        this.attemptStart = Timer.builder("stoker.attempt.start")
                .description("From the request for a driver until its Spark container starts")
                .serviceLevelObjectives(seconds(1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1_800))
                .register(meters);
        this.attemptRun = Timer.builder("stoker.attempt.run")
                .description("From the start of a driver's Spark container until its attempt ends")
                .serviceLevelObjectives(seconds(10, 30, 60, 120, 300, 600, 1_800, 3_600, 7_200, 14_400, 43_200, 86_400))
                .register(meters);
        WAITS.forEach((what, activity) -> Gauge.builder("stoker.applications.waiting", () -> live.of(activity))
                .description("Applications of this replica's partitions, by what they wait for")
                .tag("reason", what)
                .register(meters));
        EXECUTORS.forEach((state, activity) -> Gauge.builder("stoker.executors", () -> live.of(activity))
                .description("Executors of this replica's partitions")
                .tag("state", state)
                .register(meters));
        startAtZero();
    }

    void deadLetter() {
        deadLetters.increment();
    }

    void count(String metric, long amount) {
        meters.counter(metric).increment((double) amount);
    }

    void count(Preemption preemption) {
        preemptions(preemption.role().equals("driver") ? "driver" : "executor", preemption.reason())
                .increment();
    }

    void count(Progress progress) {
        accepted.increment(progress.accepted() ? 1 : 0);
        executorsLost.increment((double) progress.executorsFailed());
        progress.started().forEach(attempt -> record(attemptStart, attempt.waitMillis()));
        for (Attempt attempt : progress.ended()) {
            attempts(Objects.requireNonNull(attempt.reason())).increment();
            record(attemptRun, attempt.durationMillis());
        }
        if (progress.finished()) {
            finished(
                            progress.after().state(),
                            Objects.requireNonNull(progress.after().reason()))
                    .increment();
        }
    }

    void count(ApplicationEvent event, ApplicationStatus status) {
        if (event.reason().equals(EventReasons.DRIVER_CREATED) && event.attempt() == 1) {
            submitToDriver.record(Progress.between(status.attempts().get(0).requestedAt(), event.at()));
        } else if (event.reason().equals(EventReasons.ADMITTED) && status.queue() != null) {
            queueWait.record(Progress.between(status.queue().since(), event.at()));
        } else if (event.reason().equals(EventReasons.RESTARTING)) {
            status.attempts().stream()
                    .filter(attempt -> attempt.number() == event.attempt())
                    .map(Attempt::reason)
                    .forEach(reason -> restarts(Objects.requireNonNull(reason)).increment());
        }
    }

    /** So that the first of each shows as an increase. */
    private void startAtZero() {
        List.of(ScheduleKind.RUNS_METRIC, ScheduleKind.MISSED_METRIC).forEach(meters::counter);
        EnumSet.allOf(Reason.class).forEach(this::restarts);
        EnumSet.allOf(Reason.class).forEach(this::attempts);
        for (String role : List.of("driver", "executor")) {
            List.of(Reason.PREEMPTED, Reason.EVICTED).forEach(reason -> preemptions(role, reason));
        }
        Map.of(State.SUCCEEDED, Reason.COMPLETED, State.STOPPED, Reason.STOPPED).forEach(this::finished);
        EnumSet.complementOf(EnumSet.of(Reason.COMPLETED, Reason.STOPPED, Reason.SUSPENDED, Reason.SUPERSEDED))
                .forEach(reason -> finished(State.FAILED, reason));
    }

    private Counter finished(State state, Reason reason) {
        return meters.counter("stoker.applications.finished", "state", state.name(), "reason", reason.toString());
    }

    private Counter attempts(Reason reason) {
        return meters.counter("stoker.attempts.finished", "reason", reason.toString());
    }

    private Counter restarts(Reason reason) {
        return meters.counter("stoker.restarts", "reason", reason.toString());
    }

    private Counter preemptions(String role, Reason reason) {
        return meters.counter("stoker.preemptions", "role", role, "reason", reason.toString());
    }

    private static void record(Timer timer, @Nullable Long millis) {
        if (millis != null) {
            timer.record(Duration.ofMillis(millis));
        }
    }

    private static Duration[] seconds(long... bounds) {
        return LongStream.of(bounds).mapToObj(Duration::ofSeconds).toArray(Duration[]::new);
    }
}
