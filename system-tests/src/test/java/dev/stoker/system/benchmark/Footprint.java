package dev.stoker.system.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.StandIns;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** What the services hold and use with many pods, and whether that grows with the submissions that pass through. */
final class Footprint {
    private static final int DRIVERS = 1000;
    private static final int EXECUTORS_EACH = 4;
    private static final int ROUND = 2000;
    private static final int SUBMISSIONS = Integer.getInteger("benchmark.submissions", 20_000);
    private static final Duration IDLE = Duration.ofSeconds(30);

    private final Bench bench;

    Footprint(Bench bench) {
        this.bench = bench;
    }

    void withLivePods() {
        String namespace = bench.cluster.newNamespace();
        bench.cluster.node();
        StandIns standIns = new StandIns(bench.cluster.client());
        Bench.Contender stoker = bench.viaStoker();
        Machine.inParallel(Bench.CLIENTS, DRIVERS, i -> stoker.start(namespace, "job-" + i));
        bench.awaitCount("state=RUNNING", DRIVERS);
        List<Pod> drivers =
                bench.cluster.client().pods().inNamespace(namespace).list().getItems();
        Machine.inParallel(
                4, DRIVERS * EXECUTORS_EACH, i -> standIns.executor(drivers.get(i % DRIVERS), 1 + i / DRIVERS, "run"));
        Waits.await("all executors")
                .atMost(Duration.ofMinutes(10))
                .pollInterval(Duration.ofSeconds(3))
                .until(() ->
                        bench
                                        .stoker
                                        .api()
                                        .get(Api.APPLICATIONS + "?limit=" + DRIVERS)
                                        .json()
                                        .findValues("running")
                                        .stream()
                                        .mapToInt(JsonNode::asInt)
                                        .sum()
                                == DRIVERS * EXECUTORS_EACH);
        Machine.settle();

        Map<String, Double> before = bench.cpuSeconds();
        Machine.pause(IDLE);
        String pods = DRIVERS * (1 + EXECUTORS_EACH) + " running pods";
        Report.line(pods + ", idle, % of a core", "%s", bench.cpuSince(before, 100.0 / IDLE.toSeconds()));
        Report.line(pods + ", resident MB", "%s", each(process -> Machine.residentMegabytes(process.pid())));
    }

    /** Each submission gets its driver and is then deleted. No scheduler looks at the pods, which saves time. */
    void soak() {
        Bench.Contender stoker = bench.viaStoker(manifest -> manifest.with("/spec/driver/schedulerName", "none"));
        for (int done = ROUND; done <= SUBMISSIONS; done += ROUND) {
            bench.burst(stoker, Bench.CLIENTS, ROUND, () -> {}, () -> {});
            if (done % (2 * ROUND) == 0) {
                Report.line(
                        "after " + done + ", resident MB",
                        "%s",
                        each(process -> Machine.residentMegabytes(process.pid())));
                Report.line("after " + done + ", live heap MB", "%s", each(Footprint::liveHeapMegabytes));
                Report.line(
                        "after " + done + ", open files",
                        "%s",
                        each(process -> entries(Path.of("/proc/" + process.pid() + "/fd"))));
                Report.line(
                        "after " + done + ", entries in the temporary folder",
                        "%d",
                        entries(Path.of(System.getProperty("java.io.tmpdir"))));
            }
        }
    }

    private String each(ToDoubleFunction<ServiceProcess> measurement) {
        StringBuilder text = new StringBuilder();
        double sum = 0;
        for (ServiceProcess process : bench.stoker.processes()) {
            double value = measurement.applyAsDouble(process);
            sum += value;
            text.append(process.name()).append(' ').append(Math.round(value)).append(", ");
        }
        return text + "together " + Math.round(sum);
    }

    /** The histogram collects garbage first, and ends with the total in bytes. */
    private static double liveHeapMegabytes(ServiceProcess process) {
        String jcmd = Path.of(ChildProcess.JAVA).resolveSibling("jcmd").toString();
        String histogram = Programs.run(jcmd, Long.toString(process.pid()), "GC.class_histogram")
                .output()
                .strip();
        return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1)) / (1024.0 * 1024);
    }

    private static long entries(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.count();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
