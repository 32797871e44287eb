package dev.stoker.system.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Waits;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** An installation under measurement, and the moves that all parts of the benchmark share. */
final class Bench {
    static final int CLIENTS = 16;

    final Installation stoker;
    final Cluster cluster = Cluster.shared();
    final Http kubernetes = Http.kubernetes(cluster.client().getConfiguration());
    final Http gateway;
    final Http async;

    Bench(Installation stoker) {
        this.stoker = stoker;
        this.gateway = Http.gateway(stoker.api().url());
        this.async = gateway.with("Prefer", "respond-async");
    }

    /** A way to start drivers. */
    interface Contender {
        void start(String namespace, String name);

        /** Removes the drivers {@code job-0} and up. */
        void remove(String namespace, int count);
    }

    Contender viaStoker() {
        return viaStoker(UnaryOperator.identity());
    }

    Contender viaStoker(UnaryOperator<Manifest> change) {
        String manifest =
                change.apply(Manifest.kubeflow("@namespace@", "@name@")).toString();
        return new Contender() {
            @Override
            public void start(String namespace, String name) {
                gateway.send(
                        "POST",
                        Api.APPLICATIONS,
                        manifest.replace("@namespace@", namespace).replace("@name@", name));
            }

            @Override
            public void remove(String namespace, int count) {
                Machine.inParallel(CLIENTS, count, i -> async.send("DELETE", Api.path(namespace, "job-" + i), null));
                awaitCount("namespace=" + namespace, 0);
            }
        };
    }

    /** Milliseconds from the first request until every driver's three objects exist. */
    double burst(Contender contender, int clients, int count, Runnable atStart, Runnable atEnd) {
        return inNamespace(contender, count, (namespace, arrivals) -> {
            atStart.run();
            double millis = Samples.time(() -> {
                Machine.inParallel(clients, count, i -> contender.start(namespace, "job-" + i));
                arrivals.await(count);
            });
            atEnd.run();
            return millis;
        });
    }

    /** The same for drivers that are started one at a time, on an idle machine. */
    Samples alone(Contender contender, int count) {
        return inNamespace(
                contender,
                count,
                (namespace, arrivals) -> Samples.of(count, i -> {
                    Machine.pause(Duration.ofMillis(200));
                    return Samples.time(() -> {
                        contender.start(namespace, "job-" + i);
                        arrivals.await(1);
                    });
                }));
    }

    /** Waits until the read model holds this many applications that pass the list's filter. */
    void awaitCount(String filter, long wanted) {
        Waits.await(wanted + " applications with " + filter)
                .atMost(Duration.ofMinutes(15))
                .pollInterval(Duration.ofMillis(500))
                .until(() -> count(filter), count -> count == wanted);
    }

    /** CPU-seconds so far, of each service and of Kafka. */
    Map<String, Double> cpuSeconds() {
        Map<String, Double> seconds = new LinkedHashMap<>();
        stoker.processes().forEach(process -> seconds.put(process.name(), Machine.cpuSeconds(process.pid())));
        seconds.put("Kafka", Machine.cpuSeconds(stoker.broker().pid()));
        seconds.put("load", Machine.cpuSeconds(ProcessHandle.current().pid()));
        seconds.put("whole machine", Machine.busySeconds());
        return seconds;
    }

    /** What each has used since {@code before}, times a factor. */
    String cpuSince(Map<String, Double> before, double factor) {
        return cpuSeconds().entrySet().stream()
                .map(now -> String.format(
                        Locale.ROOT, "%s %.2f", now.getKey(), (now.getValue() - before.get(now.getKey())) * factor))
                .collect(Collectors.joining(", "));
    }

    private long count(String filter) {
        long sum = 0;
        for (JsonNode count :
                stoker.api().get("/api/v1/counts?" + filter).expect(200).json()) {
            sum += count.asLong();
        }
        return sum;
    }

    private <T> T inNamespace(Contender contender, int count, BiFunction<String, Arrivals, T> measurement) {
        String namespace = cluster.newNamespace();
        T result;
        try (Arrivals arrivals = new Arrivals(kubernetes, namespace)) {
            Machine.settle();
            result = measurement.apply(namespace, arrivals);
        }
        contender.remove(namespace, count);
        return result;
    }
}
