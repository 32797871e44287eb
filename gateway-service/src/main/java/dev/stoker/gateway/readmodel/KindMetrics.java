package dev.stoker.gateway.readmodel;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.ResourceRequests;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.kinds.queue.QueueKind;
import dev.stoker.service.Daemons;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The gauges of schedules and queues, from a reading of the read model's memory every few seconds. Users create both, so
 * neither may add series without bound: schedules are only counted, and queues beyond {@link #MAX_QUEUES} are summed.
 */
@Singleton
class KindMetrics {
    static final int MAX_QUEUES = 200;

    /** The label of the sum. No queue has it, since theirs are {@code namespace/name}. */
    private static final String OTHER = "other";

    private static final int PERIOD_SECONDS = 5;
    private static final QueueStatus.Limits NO_LIMITS = new QueueStatus.Limits(null, null, null, null);

    private record QueueReading(
            int running, int waiting, ResourceRequests used, QueueStatus.Limits limits, Duration longestWait) {
        static final QueueReading NONE = new QueueReading(0, 0, ResourceRequests.NONE, NO_LIMITS, Duration.ZERO);

        QueueReading plus(QueueReading other) {
            return new QueueReading(
                    running + other.running,
                    waiting + other.waiting,
                    used.plus(other.used),
                    NO_LIMITS,
                    Collections.max(List.of(longestWait, other.longestWait)));
        }
    }

    private record Reading(Map<String, QueueReading> queues, List<ScheduleSummary> schedules, Instant at) {}

    private record QueueGauge(MultiGauge series, ToDoubleFunction<QueueReading> value) {}

    private final ReadModel readModel;
    private final MeterRegistry meters;
    private final Clock clock;
    private final List<QueueGauge> queueGauges;
    private final ScheduledExecutorService reader =
            Executors.newSingleThreadScheduledExecutor(Daemons.named("kind-metrics"));

    /** Absent during a rebuild: figures from a half-built model would look like a drop to an alert. */
    private volatile @Nullable Reading latest;

    KindMetrics(ReadModel readModel, MeterRegistry meters, Clock clock) {
        this.readModel = readModel;
        this.meters = meters;
        this.clock = clock;
        this.queueGauges = List.of(
                queueGauge("running", "Applications that hold a place", QueueReading::running),
                queueGauge("waiting", "Applications that wait for a place", QueueReading::waiting),
                queueGauge(
                        "cpu.used.cores",
                        "CPU that is charged",
                        queue -> queue.used().cpuMillis() / 1000.0),
                queueGauge("memory.used.bytes", "Memory that is charged", queue ->
                        (double) queue.used().memoryBytes()),
                queueGauge(
                        "running.limit",
                        "spec.maxApplications",
                        queue -> limit(queue.limits().maxApplications())),
                queueGauge(
                        "waiting.limit",
                        "spec.maxWaiting",
                        queue -> limit(queue.limits().maxWaiting())),
                queueGauge(
                        "cpu.limit.cores",
                        "spec.cpu",
                        queue -> limit(queue.limits().cpuMillis()) / 1000),
                queueGauge(
                        "memory.limit.bytes",
                        "spec.memory",
                        queue -> limit(queue.limits().memoryBytes())),
                queueGauge(
                        "longest.wait.seconds",
                        "The longest time that one of those that wait has waited",
                        queue -> queue.longestWait().toMillis() / 1000.0));
    }

    void start(@Observes StartupEvent event) {
        for (String state : List.of("on_time", "overdue", "suspended")) {
            Gauge.builder(
                            "stoker.schedules",
                            () -> sum((schedule, at) -> state(schedule, at).equals(state) ? 1 : 0))
                    .description("Schedules by state; every gateway replica counts all of them")
                    .tag("state", state)
                    .register(meters);
        }
        Gauge.builder("stoker.schedules.missed.ticks", () -> sum((schedule, at) -> schedule.missedTicks()))
                .description("Ticks without a run of their own, of the schedules that exist")
                .register(meters);
        var unused = reader.scheduleWithFixedDelay(this::refresh, 0, PERIOD_SECONDS, TimeUnit.SECONDS);
    }

    @PreDestroy
    void stop() {
        reader.shutdownNow();
    }

    synchronized void refresh() {
        try {
            latest = read(clock.instant());
        } catch (ProblemException rebuilding) {
            latest = null;
        }
        Reading reading = latest;
        Set<String> labels = reading == null ? Set.of(OTHER) : reading.queues().keySet();
        for (QueueGauge gauge : queueGauges) {
            gauge.series()
                    .register(labels.stream()
                            .<MultiGauge.Row<?>>map(label ->
                                    MultiGauge.Row.of(Tags.of("queue", label), () -> valueOf(label, gauge.value())))
                            .toList());
        }
    }

    /** The oldest queues get the series of their own, so that a series does not come and go with the load. */
    private Reading read(Instant now) {
        List<StatusSummary> newestFirst = readModel.summaries(ServedKinds.QUEUES, queue -> true);
        Map<String, QueueReading> queues = new HashMap<>(Map.of(OTHER, QueueReading.NONE));
        for (int i = 0; i < newestFirst.size(); i++) {
            ObjectKey key = newestFirst.get(i).key();
            QueueStatus queue = Objects.requireNonNull(newestFirst.get(i).queue());
            Duration longestWait = readModel
                    .waitingSince(key)
                    .filter(now::isAfter)
                    .map(since -> Duration.between(since, now))
                    .orElse(Duration.ZERO);
            queues.merge(
                    newestFirst.size() - i <= MAX_QUEUES ? key.namespacedName() : OTHER,
                    new QueueReading(
                            queue.running(), queue.waiting(), queue.used(), inForce(queue.limits()), longestWait),
                    QueueReading::plus);
        }
        List<ScheduleSummary> schedules = readModel.summaries(ServedKinds.SCHEDULES, schedule -> true).stream()
                .map(schedule -> Objects.requireNonNull(schedule.schedule()))
                .toList();
        return new Reading(queues, schedules, now);
    }

    private QueueGauge queueGauge(String name, String description, ToDoubleFunction<QueueReading> value) {
        return new QueueGauge(
                MultiGauge.builder("stoker.queue." + name)
                        .description(description)
                        .register(meters),
                value);
    }

    private double valueOf(String label, ToDoubleFunction<QueueReading> value) {
        Reading reading = latest;
        QueueReading queue = reading == null ? null : reading.queues().get(label);
        return queue == null ? Double.NaN : value.applyAsDouble(queue);
    }

    private double sum(ToLongBiFunction<ScheduleSummary, Instant> value) {
        Reading reading = latest;
        return reading == null
                ? Double.NaN
                : (double) reading.schedules().stream()
                        .mapToLong(schedule -> value.applyAsLong(schedule, reading.at()))
                        .sum();
    }

    private static QueueStatus.Limits inForce(QueueStatus.Limits spec) {
        int mostWaiting = QueueKind.mostWaiting(spec);
        return new QueueStatus.Limits(spec.maxApplications(), spec.cpuMillis(), spec.memoryBytes(), mostWaiting);
    }

    private static String state(ScheduleSummary schedule, Instant now) {
        if (schedule.suspended()) {
            return "suspended";
        }
        return schedule.isOverdue(now) ? "overdue" : "on_time";
    }

    private static double limit(@Nullable Number limit) {
        return limit == null ? Double.POSITIVE_INFINITY : limit.doubleValue();
    }
}
