package dev.stoker.system.benchmark;

import dev.stoker.events.QueuePlace;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.PodStatuses;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;

/**
 * How soon a queue's only place goes to the next application, and what that costs, with few and with many waiting. A new
 * application arrives for each that leaves, so that their number stays.
 */
final class QueueHandover {
    private static final int FEW = 50;
    private static final int MANY = Integer.getInteger("benchmark.waiting", 5000);
    private static final int HANDOVERS = Integer.getInteger("benchmark.handovers", 100);

    /** Lets the work for the last arrival end before the next hand-over. */
    private static final Duration GAP = Duration.ofMillis(300);

    private final Bench bench;
    private final Bench.Contender stoker;
    private final String namespace;
    private int submitted;
    private int waiting;
    private String holder;

    QueueHandover(Bench bench) {
        this.bench = bench;
        this.stoker = bench.viaStoker();
        this.namespace = bench.cluster.newNamespace();
    }

    void measure() {
        bench.gateway.send(
                "POST",
                "/api/v1/" + QueueStatus.KIND,
                Manifest.queue(namespace, QueuePlace.DEFAULT, Map.of("maxApplications", 1))
                        .toString());
        try (FirstRecords orders = new FirstRecords(bench.stoker.records(), Topic.DRIVERS);
                Arrivals arrivals = new Arrivals(bench.kubernetes, namespace)) {
            submit(1);
            holder = orders.next().key().name();
            arrivals.awaitPods(1);
            fill(FEW);
            handOver("warming up", HANDOVERS / 2, orders, arrivals);
            handOver(FEW + " waiting", HANDOVERS, orders, arrivals);
            fill(MANY);
            handOver(MANY + " waiting", HANDOVERS, orders, arrivals);
        }
    }

    private void fill(int count) {
        submit(count - waiting);
        waiting = count;
        bench.awaitCount("state=ACCEPTED", count);
    }

    private void submit(int count) {
        int first = submitted;
        submitted += count;
        Machine.inParallel(Math.min(count, Bench.CLIENTS), count, i -> stoker.start(namespace, "job-" + (first + i)));
    }

    private void handOver(String label, int count, FirstRecords orders, Arrivals arrivals) {
        Machine.settle();
        Samples ordered = new Samples();
        Samples created = new Samples();
        TopicWrites writes = new TopicWrites(bench.stoker);
        Map<String, Double> before = bench.cpuSeconds();
        for (int i = 0; i < count; i++) {
            Instant freed = runAndEndTheHolder();
            arrivals.awaitPods(1);
            created.add(Samples.millis(freed, Instant.now()));
            FirstRecords.Sighting order = orders.next();
            ordered.add(Samples.millis(freed, order.at()));
            holder = order.key().name();
            submit(1);
        }
        String cpu = bench.cpuSince(before, 1000.0 / count);
        Report.millis(label + ", until the next driver is ordered", ordered);
        Report.millis(label + ", until its pod exists", created);
        Report.line(label + ", CPU ms each", "%s", cpu);
        Report.line(label + ", written each", "%s", writes.per(count));
    }

    /** Returns the moment just before the pod's end was sent to the API server. */
    private Instant runAndEndTheHolder() {
        Pod pod = bench.cluster.pod(namespace, holder + "-driver").orElseThrow();
        PodStatuses.report(bench.cluster.client(), pod, PodStatuses::running);
        Machine.pause(GAP);
        bench.stoker.api().awaitState(namespace, holder, State.RUNNING);
        AtomicReference<Instant> sent = new AtomicReference<>();
        PodStatuses.report(bench.cluster.client(), pod, now -> {
            PodStatuses.terminated(now, PodStatuses.sparkContainer(now), 0, "Completed", null);
            sent.set(Instant.now());
        });
        return sent.get();
    }
}
