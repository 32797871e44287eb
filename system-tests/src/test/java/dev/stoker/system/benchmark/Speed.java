package dev.stoker.system.benchmark;

import dev.stoker.events.State;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.PodStatuses;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/** How fast drivers come into being, and how fast news of them comes back. No node runs them. */
final class Speed {
    private static final int BURST = Integer.getInteger("benchmark.burst", 500);
    private static final int ROUNDS = Integer.getInteger("benchmark.rounds", 3);
    private static final int WARM_UPS = 2;
    private static final int ALONE = 40;
    private static final String PROBE = "probe";

    private final Bench bench;
    private final Bench.Contender stoker;
    private final String home;

    Speed(Bench bench) {
        this.bench = bench;
        this.stoker = bench.viaStoker();
        this.home = bench.cluster.newNamespace();
    }

    void measure() {
        try (Arrivals arrivals = new Arrivals(bench.kubernetes, home)) {
            // Loads the client's own classes.
            bench.gateway.get("/q/health/ready");
            Report.line("first submission after readiness", "%.0f ms", Samples.time(() -> {
                stoker.start(home, PROBE);
                arrivals.await(1);
            }));
        }
        BareCalls bare = new BareCalls(bench, home, PROBE);
        double cold = rate("Stoker, cold", stoker);
        Report.line("cold burst", "%.0f%% of the bare calls", 100 * cold / rate("bare calls, cold", bare));
        for (int i = 0; i < WARM_UPS; i++) {
            rate("Stoker, warming up", stoker);
        }
        Samples ours = new Samples();
        Samples limit = new Samples();
        for (int round = 0; round < ROUNDS; round++) {
            ours.add(rate("Stoker", stoker));
            limit.add(rate("bare calls", bare));
        }
        Report.line(
                "warm burst, means",
                "%.1f against %.1f a second: %.0f%% of the bare calls",
                ours.mean(),
                limit.mean(),
                100 * ours.mean() / limit.mean());

        Samples oursAlone = bench.alone(stoker, ALONE);
        Samples bareAlone = bench.alone(bare, ALONE);
        Report.millis("one alone, Stoker", oursAlone);
        Report.millis("one alone, bare calls", bareAlone);
        Report.line("one alone", "%.1f times the bare calls", oursAlone.median() / bareAlone.median());

        news();

        SparkSubmit sparkSubmit = new SparkSubmit(bench);
        double theirsAlone = bench.alone(sparkSubmit, 3).median();
        double theirs = 4 * 1000 / bench.burst(sparkSubmit, 2, 4, () -> {}, () -> {});
        Report.line(
                "spark-submit, one alone until it exits",
                "%.0f ms: %.0f times Stoker's",
                theirsAlone,
                theirsAlone / oursAlone.median());
        Report.line(
                "spark-submit, 4 by 2 clients",
                "%.2f a second: Stoker is %.0f times as fast",
                theirs,
                ours.mean() / theirs);
    }

    private double rate(String who, Bench.Contender contender) {
        Map<String, Double> before = new HashMap<>();
        StringBuilder cpu = new StringBuilder();
        double millis = bench.burst(
                contender,
                Bench.CLIENTS,
                BURST,
                () -> before.putAll(bench.cpuSeconds()),
                () -> cpu.append(bench.cpuSince(before, 1000.0 / BURST)));
        Report.line("burst of " + BURST + ", " + who, "%.1f a second (CPU ms each: %s)", BURST * 1000 / millis, cpu);
        return BURST * 1000 / millis;
    }

    /** The probe's pod turns ready and unready; the time runs from the API server's answer until GET agrees. */
    private void news() {
        Pod pod = bench.cluster.awaitDriver(home, PROBE, 1);
        PodStatuses.report(bench.cluster.client(), pod, PodStatuses::running);
        bench.stoker.api().awaitState(home, PROBE, State.RUNNING);
        Machine.settle();
        Report.millis("a pod's change in GET", Samples.of(100, i -> flip(pod, i % 2 == 1)));

        AtomicBoolean bursting = new AtomicBoolean(true);
        Samples underLoad = new Samples();
        Thread prober = new Thread(() -> {
            for (int i = 0; bursting.get(); i++) {
                underLoad.add(flip(pod, i % 2 == 1));
            }
        });
        bench.burst(stoker, Bench.CLIENTS, BURST, prober::start, () -> bursting.set(false));
        Waits.await("the last probe").until(() -> !prober.isAlive());
        Report.millis("a pod's change in GET, during a burst", underLoad);
    }

    private double flip(Pod pod, boolean ready) {
        Machine.pause(Duration.ofMillis(100));
        PodStatuses.report(bench.cluster.client(), pod, now -> {
            PodStatuses.condition(now, "Ready", ready ? "True" : "False", null, null);
            now.getStatus().getContainerStatuses().forEach(container -> container.setReady(ready));
        });
        return Samples.time(() -> Waits.await("ready = " + ready)
                .pollInterval(Duration.ofMillis(5))
                .until(() -> bench.gateway.get(Api.path(home, PROBE)).contains("\"ready\":" + ready)));
    }
}
