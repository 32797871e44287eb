package dev.stoker.gc.streams;

import dev.stoker.engine.Decision;
import dev.stoker.engine.Input;
import dev.stoker.engine.Output;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.Preemption;
import dev.stoker.events.Reason;
import dev.stoker.gc.lifecycle.context.EventReasons;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.kinds.schedule.ScheduleKind;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;

/** Counts decisions as they are made. One whose transaction is aborted and done again counts twice. */
@Singleton
final class GcMetrics {
    private static final Duration[] BUCKETS = LongStream.of(
                    50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000, 30_000, 60_000, 300_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private final MeterRegistry meters;
    private final Counter deadLetters;
    private final Timer submitToDriver;
    private final Timer queueWait;

    GcMetrics(MeterRegistry meters) {
        this.meters = meters;
        this.deadLetters = meters.counter("stoker.dead.letters");
        this.submitToDriver = Timer.builder("stoker.submit.to.driver")
                .description("From an application's admission until its first driver pod is known to exist")
                .serviceLevelObjectives(BUCKETS)
                .register(meters);
        this.queueWait = Timer.builder("stoker.queue.wait")
                .description("From joining a queue until it gives the application a place")
                .register(meters);
        // Present from the start, so that the first one shows as an increase.
        List.of(ScheduleKind.RUNS_METRIC, ScheduleKind.MISSED_METRIC).forEach(meters::counter);
        for (Reason reason : Reason.values()) {
            var unused = restarts(reason);
        }
        for (Reason reason : List.of(Reason.PREEMPTED, Reason.EVICTED)) {
            var unusedDriver = preemptions("driver", reason);
            var unusedExecutor = preemptions("executor", reason);
        }
    }

    void deadLetter() {
        deadLetters.increment();
    }

    void decided(Input input, Decision decision) {
        if (input instanceof ApplicationInput.Disrupted disrupted) {
            Preemption preemption = disrupted.preemption();
            preemptions(preemption.role().equals("driver") ? "driver" : "executor", preemption.reason())
                    .increment();
        }
        decision.counts().forEach((name, amount) -> meters.counter(name).increment((double) amount));
        ApplicationStatus status = null;
        for (Output output : decision.outputs()) {
            status = output.value() instanceof ApplicationStatus published ? published : status;
        }
        for (Output output : decision.outputs()) {
            if (status != null && output.value() instanceof ApplicationEvent event) {
                count(event, status);
            }
        }
    }

    private void count(ApplicationEvent event, ApplicationStatus status) {
        if (event.reason().equals(EventReasons.DRIVER_CREATED) && event.attempt() == 1) {
            submitToDriver.record(Duration.between(status.attempts().get(0).requestedAt(), event.at()));
        } else if (event.reason().equals(EventReasons.ADMITTED) && status.queue() != null) {
            // A clock may have been set back.
            queueWait.record(Collections.max(
                    List.of(Duration.ZERO, Duration.between(status.queue().since(), event.at()))));
        } else if (event.reason().equals(EventReasons.RESTARTING)) {
            status.attempts().stream()
                    .filter(attempt -> attempt.number() == event.attempt())
                    .map(Attempt::reason)
                    .forEach(reason -> restarts(Objects.requireNonNull(reason)).increment());
        }
    }

    private Counter restarts(Reason reason) {
        return meters.counter("stoker.restarts", "reason", reason.toString());
    }

    private Counter preemptions(String role, Reason reason) {
        return meters.counter("stoker.preemptions", "role", role, "reason", reason.toString());
    }
}
