package dev.stoker.system.benchmark;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.PodMarks;
import dev.stoker.events.RecordJson;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.Topic;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.ScriptedNode;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** Many schedules that are due in the same minute. No node runs their drivers. */
final class ScheduleBurst {
    private static final int SCHEDULES = Integer.getInteger("benchmark.schedules", 10_000);
    private static final int CLIENTS = 64;
    private static final String ROUTE = "/api/v1/" + ScheduleStatus.KIND;

    /** For creating the schedules before their tick. */
    private static final Duration LEAD = Duration.ofMillis(5000 + 4L * SCHEDULES);

    private final Bench bench;
    private final String namespace;

    ScheduleBurst(Bench bench) {
        this.bench = bench;
        this.namespace = bench.cluster.newNamespace();
    }

    void measure() {
        Instant tick = Instant.now().plus(LEAD).plusSeconds(60).truncatedTo(ChronoUnit.MINUTES);
        try (FirstRecords runs = new FirstRecords(bench.stoker.records(), Topic.STATUS)) {
            create(tick);
            Machine.pause(Duration.between(Instant.now(), tick));
            Map<String, Double> before = bench.cpuSeconds();
            Samples accepted =
                    Samples.of(SCHEDULES, i -> Samples.millis(tick, runs.next().at()));
            report("from the tick until a run is accepted", accepted);
            Report.line("CPU ms for each run until then", "%s", bench.cpuSince(before, 1000.0 / SCHEDULES));
            bench.awaitCount("state=STARTING", SCHEDULES);
            Report.line("CPU ms for each run, with its driver", "%s", bench.cpuSince(before, 1000.0 / SCHEDULES));
        }
        List<JsonNode> pods = pods();
        report(
                "from the tick until its pod is created",
                Samples.of(
                        pods.size(),
                        i -> Samples.millis(
                                tick,
                                Instant.parse(
                                        pods.get(i).get("creationTimestamp").asText()))));
        verify(pods);
    }

    private void create(Instant tick) {
        ZonedDateTime due = tick.atZone(ZoneOffset.UTC);
        String manifest = Manifest.kubeflow(namespace, "@name@")
                .annotation("stoker.dev/start-timeout-seconds", "0")
                .with("/spec/driver/nodeSelector", Map.of(ScriptedNode.DEDICATED, "none"))
                .scheduled(due.getMinute() + " " + due.getHour() + " * * *")
                .with("/spec/timeZone", "UTC")
                .toString();
        double millis = Samples.time(() -> Machine.inParallel(
                CLIENTS, SCHEDULES, i -> bench.gateway.send("POST", ROUTE, manifest.replace("@name@", "daily-" + i))));
        Report.line(SCHEDULES + " schedules created", "%.1f s", millis / 1000);
        if (Instant.now().isAfter(tick)) {
            throw new IllegalStateException("The tick at " + tick + " came before all schedules were created");
        }
    }

    /** The metadata of each. Kubernetes cuts a creation time to whole seconds. */
    private List<JsonNode> pods() {
        String list = bench.kubernetes
                .with("Accept", "application/json;as=PartialObjectMetadataList;g=meta.k8s.io;v=v1")
                .get("/api/v1/namespaces/" + namespace + "/pods");
        try {
            return RecordJson.mapper()
                    .readTree(list)
                    .get("items")
                    .valueStream()
                    .map(pod -> pod.get("metadata"))
                    .toList();
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void verify(List<JsonNode> pods) {
        Map<String, String> scheduleOfRun = new HashMap<>();
        bench.stoker
                .records()
                .all(Topic.STATUS, ApplicationStatus.class)
                .forEach(run -> scheduleOfRun.put(run.uid(), run.labels().get(ScheduleStatus.LABEL)));
        long schedules = scheduleOfRun.values().stream().distinct().count();
        long launched = pods.stream()
                .map(pod -> pod.get("labels").get(PodMarks.UID).asText())
                .filter(scheduleOfRun::containsKey)
                .distinct()
                .count();
        Report.line(
                "runs",
                "%d, of %d schedules; %d of them have a driver, and there are %d pods",
                scheduleOfRun.size(),
                schedules,
                launched,
                pods.size());
        if (LongStream.of(scheduleOfRun.size(), schedules, launched, pods.size())
                .anyMatch(count -> count != SCHEDULES)) {
            throw new IllegalStateException("Not every schedule started exactly one run");
        }
    }

    private static void report(String what, Samples millis) {
        Report.line(
                what,
                "first %.1f s, median %.1f s, last %.1f s",
                millis.min() / 1000,
                millis.median() / 1000,
                millis.percentile(100) / 1000);
    }
}
