package dev.stoker.system.benchmark;

import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Scratch;
import java.time.Duration;
import java.util.Map;
import java.util.Random;

/** What 10,000 and 100,000 stored applications cost. They are suspended, so that they need no pods. */
final class Scale {
    private static final int SMALL = 10_000;
    private static final int LARGE = Integer.getInteger("benchmark.stored", 100_000);
    private static final int NAMESPACES = 20;
    private static final int CLIENTS = 64;

    private final Bench bench;
    private final Random random = new Random(1);
    private final String manifest = Manifest.kubeflow("@namespace@", "@name@")
            .with("/metadata/labels/team", "@team@")
            .with("/spec/suspend", true)
            .toString();

    Scale(Bench bench) {
        this.bench = bench;
    }

    void measure() {
        store(0, SMALL);
        // Warms the submitter up, so that the first measurement is not the colder one.
        bench.burst(bench.viaStoker(), Bench.CLIENTS, 200, () -> {}, () -> {});
        query(SMALL);
        store(SMALL, LARGE);
        query(LARGE);
        bench.stoker
                .processes()
                .forEach(process -> Report.line(
                        "resident, " + process.name(), "%.0f MB", Machine.residentMegabytes(process.pid())));

        ServiceProcess gateway = bench.stoker.process(Service.GATEWAY);
        gateway.kill();
        Scratch.wipe(bench.stoker.dataDir(gateway));
        double millis = Samples.time(() -> {
            gateway.start();
            gateway.awaitReady(Duration.ofMinutes(10));
        });
        bench.awaitCount("state=SUSPENDED", LARGE);
        Report.line("a wiped gateway, from start to ready", "%.1f s", millis / 1000);
    }

    private void store(int from, int to) {
        Machine.settle();
        int count = to - from;
        Map<String, Double> before = bench.cpuSeconds();
        double taken = Samples.time(() -> Machine.inParallel(CLIENTS, count, i -> submit(from + i)));
        Report.line(
                count + " asynchronous submissions, into Kafka",
                "%.0f a second (CPU ms each: %s)",
                count * 1000 / taken,
                bench.cpuSince(before, 1000.0 / count));
        double decided = taken + Samples.time(() -> bench.awaitCount("state=SUSPENDED", to));
        Report.line(
                "and until all show in GET",
                "%.0f a second (CPU ms each: %s)",
                count * 1000 / decided,
                bench.cpuSince(before, 1000.0 / count));
    }

    private void submit(int i) {
        bench.async.send(
                "POST",
                Api.APPLICATIONS,
                manifest.replace("@namespace@", namespace(i))
                        .replace("@name@", "stored-" + i)
                        .replace("@team@", "team-" + i % 7));
    }

    private void query(int stored) {
        Report.millis(stored + " stored, one submission", bench.alone(bench.viaStoker(), 30));
        Machine.settle();
        Report.millis(stored + " stored, GET", Samples.of(300, n -> {
            int i = random.nextInt(stored);
            return Samples.time(() -> bench.gateway.get(Api.path(namespace(i), "stored-" + i)));
        }));
        Report.millis(
                stored + " stored, 50 by namespace, state and label",
                Samples.of(
                        100,
                        n -> Samples.time(
                                () -> bench.gateway.get(Api.APPLICATIONS + "?limit=50&state=SUSPENDED&namespace="
                                        + namespace(n) + "&label=team%3Dteam-" + n % 7))));
        Report.millis(
                stored + " stored, a filter that nothing passes",
                Samples.of(100, n -> Samples.time(() -> bench.gateway.get(Api.APPLICATIONS + "?label=team%3Dnone"))));
    }

    private static String namespace(int i) {
        return "stored-" + i % NAMESPACES;
    }
}
