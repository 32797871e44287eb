package dev.stoker.gateway.readmodel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ObjectStatus;
import dev.stoker.events.Topic;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.GatewayFixture;
import dev.stoker.gateway.testing.Statuses;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class KindMetricsTest extends GatewayFixture {
    @Inject
    KindMetrics metrics;

    private Map<String, Double> served() {
        metrics.refresh();
        return stranger.get("/q/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith("stoker_queue") || line.startsWith("stoker_schedules"))
                .map(line -> line.replace("+Inf", "Infinity").split(" ", -1))
                .collect(Collectors.toMap(parts -> parts[0], parts -> Double.valueOf(parts[1])));
    }

    @Test
    void aQueueHasItsSeriesWhileItExists() {
        ObjectStatus queue = Statuses.queue(namespace, "default", "etl");
        broker.status(queue);
        broker.statuses(new App(namespace, "etl").waiting("default", 0, 0));
        String label = "{queue=\"" + namespace + "/default\"}";

        assertThat(served())
                .containsEntry("stoker_queue_waiting" + label, 1.0)
                .containsEntry("stoker_queue_cpu_used_cores" + label, 2.5)
                .containsEntry("stoker_queue_cpu_limit_cores" + label, 4.0)
                .containsEntry("stoker_queue_memory_limit_bytes" + label, Double.POSITIVE_INFINITY)
                .hasEntrySatisfying("stoker_queue_longest_wait_seconds" + label, seconds -> assertThat(seconds)
                        .isPositive());

        broker.tombstone(Topic.QUEUES, queue.key());
        assertThat(served().keySet()).noneMatch(series -> series.contains(namespace));
    }

    @Test
    void queuesBeyondTheLimitAreSummed() {
        List<ObjectStatus> queues = IntStream.range(0, KindMetrics.MAX_QUEUES + 5)
                .mapToObj(number -> Statuses.queue(namespace, "queue-" + number))
                .toList();
        queues.forEach(broker::status);
        Map<String, Double> served = served();
        queues.forEach(queue -> broker.tombstone(Topic.QUEUES, queue.key()));

        assertThat(served.keySet())
                .filteredOn(series -> series.startsWith("stoker_queue_running{"))
                .hasSize(KindMetrics.MAX_QUEUES + 1);
        assertThat(served.get("stoker_queue_running{queue=\"other\"}")).isGreaterThanOrEqualTo(5);
    }

    @Test
    void eachScheduleCountsInOneState() {
        Map<String, Double> before = served();
        broker.status(Statuses.schedule(namespace, "late", false, App.EPOCH));
        broker.status(Statuses.schedule(namespace, "paused", true, App.EPOCH));
        broker.status(Statuses.schedule(namespace, "fine", false, Instant.parse("2200-01-01T00:00:00Z")));
        Map<String, Double> after = served();

        for (String state : List.of("on_time", "overdue", "suspended")) {
            String series = "stoker_schedules{state=\"" + state + "\"}";
            assertThat(after.get(series) - before.get(series)).as(state).isEqualTo(1);
        }
        assertThat(after.get("stoker_schedules_missed_ticks") - before.get("stoker_schedules_missed_ticks"))
                .isEqualTo(9);
    }
}
