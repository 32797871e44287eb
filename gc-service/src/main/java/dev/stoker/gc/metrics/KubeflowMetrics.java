package dev.stoker.gc.metrics;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import io.prometheus.client.Collector;
import io.prometheus.client.Collector.MetricFamilySamples.Sample;
import io.prometheus.client.Gauge;
import io.prometheus.client.Histogram;
import io.prometheus.client.SimpleCollector;
import io.prometheus.client.Summary;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The application and executor metrics of kubeflow's operator, sample for sample.
 *
 * <p>They bypass Micrometer, which would add {@code _max} series. The Prometheus client appends {@code _total} to whatever is
 * typed a counter, so kubeflow's counters are kept in gauges and served without a type.
 */
final class KubeflowMetrics extends Collector {
    private static final int MAX_BUCKETS = 50;

    private record Family(SimpleCollector<?> collector, Type type) {}

    private record Latency(Summary summary, Histogram histogram) {
        void observe(String[] values, Duration time) {
            summary.labels(values).observe(seconds(time));
            histogram.labels(values).observe(seconds(time));
        }
    }

    private final String prefix;
    private final KubeflowLabels labels;
    private final LiveTotals live;
    private final List<Family> families = new ArrayList<>();
    private final Gauge accepted;
    private final Gauge submitted;
    private final Gauge failedSubmissions;
    private final Gauge succeeded;
    private final Gauge failed;
    private final Gauge running;
    private final Summary successTime;
    private final Summary failureTime;
    private final Latency submitLatency;
    private final Latency startLatency;
    private final Gauge executorsRunning;
    private final Gauge executorsSucceeded;
    private final Gauge executorsFailed;
    private final Set<List<String>> served = ConcurrentHashMap.newKeySet();

    KubeflowMetrics(KubeflowMetricsConfig config, KubeflowLabels labels, LiveTotals live) {
        this.prefix = prefix(config.prefix().orElse(""));
        this.labels = labels;
        this.live = live;
        accepted = counter("spark_application_count", "Applications that were accepted");
        submitted = counter("spark_application_submit_count", "Driver pods that were created");
        failedSubmissions = counter("spark_application_failed_submission_count", "Drivers that were rejected");
        succeeded = counter("spark_application_success_count", "Applications that succeeded");
        failed = counter("spark_application_failure_count", "Applications that failed with no retry left");
        running = add(Gauge.build(), Type.GAUGE, "spark_application_running_count", "Applications that run");
        successTime = summary("spark_application_success_execution_time_seconds", "The last attempt of a success");
        failureTime = summary("spark_application_failure_execution_time_seconds", "The last attempt of a failure");
        submitLatency = latency(
                "spark_application_submit_latency_seconds",
                "From acceptance to the first attempt's driver pod",
                buckets("submit-latency-buckets", config.submitLatencyBuckets()));
        startLatency = latency(
                "spark_application_start_latency_seconds",
                "From acceptance to the first start of a driver",
                buckets("start-latency-buckets", config.startLatencyBuckets()));
        executorsRunning = add(Gauge.build(), Type.GAUGE, "spark_executor_running_count", "Executors that run");
        executorsSucceeded = counter("spark_executor_success_count", "Executors that ended well");
        executorsFailed = counter("spark_executor_failure_count", "Executors that failed or were taken away");
        var unused = serve(labels.unknown());
    }

    void count(Progress progress) {
        ApplicationStatus application = progress.after();
        String[] values = serve(labels.of(application));
        accepted.labels(values).inc(progress.accepted() ? 1 : 0);
        submitted.labels(values).inc(progress.driverCreated() ? 1 : 0);
        executorsSucceeded.labels(values).inc((double) progress.executorsSucceeded());
        executorsFailed.labels(values).inc((double) progress.executorsFailed());
        progress.submitLatency().ifPresent(time -> submitLatency.observe(values, time));
        progress.startLatency().ifPresent(time -> startLatency.observe(values, time));
        for (Attempt attempt : progress.ended()) {
            failedSubmissions.labels(values).inc(attempt.reason() == Reason.SUBMISSION_FAILED ? 1 : 0);
        }
        // Under kubeflow a job is stopped by deleting its object, which counts as neither.
        if (progress.finished() && application.state() != State.STOPPED) {
            boolean success = application.state() == State.SUCCEEDED;
            (success ? succeeded : failed).labels(values).inc();
            Summary.Child executionTime = (success ? successTime : failureTime).labels(values);
            progress.executionTime().ifPresent(time -> executionTime.observe(seconds(time)));
        }
    }

    @Override
    public synchronized List<MetricFamilySamples> collect() {
        Map<LiveCounts.Key, Integer> totals = live.read();
        totals.keySet().stream().map(LiveCounts.Key::labels).forEach(this::serve);
        for (List<String> set : served) {
            String[] values = set.toArray(String[]::new);
            running.labels(values).set(totals.getOrDefault(new LiveCounts.Key(Activity.RUNNING, set), 0));
            executorsRunning
                    .labels(values)
                    .set(totals.getOrDefault(new LiveCounts.Key(Activity.EXECUTOR_RUNNING, set), 0));
        }
        return families.stream().map(KubeflowMetrics::asKubeflowWritesIt).toList();
    }

    /** All series of these values begin together, so that a job's outcome shows as an increase from 0. */
    private String[] serve(List<String> set) {
        String[] values = set.toArray(String[]::new);
        if (served.add(set)) {
            families.forEach(family -> family.collector().labels(values));
        }
        return values;
    }

    private static MetricFamilySamples asKubeflowWritesIt(Family family) {
        MetricFamilySamples collected = family.collector().collect().get(0);
        List<Sample> samples = collected.samples.stream()
                .filter(sample -> !sample.name.endsWith("_created"))
                .map(KubeflowMetrics::withPlainBound)
                .toList();
        return new MetricFamilySamples(collected.name, family.type(), collected.help, samples);
    }

    /** Go writes {@code le="30"} and Java {@code le="30.0"}, which Prometheus 2 keeps apart. */
    private static Sample withPlainBound(Sample sample) {
        int bound = sample.labelNames.indexOf("le");
        if (bound < 0 || sample.labelValues.get(bound).equals("+Inf")) {
            return sample;
        }
        List<String> values = new ArrayList<>(sample.labelValues);
        values.set(bound, new BigDecimal(values.get(bound)).stripTrailingZeros().toPlainString());
        return new Sample(sample.name, sample.labelNames, values, sample.value);
    }

    private Gauge counter(String name, String help) {
        return add(Gauge.build(), Type.UNKNOWN, name, help);
    }

    private Summary summary(String name, String help) {
        return add(Summary.build(), Type.SUMMARY, name, help);
    }

    private Latency latency(String name, String help, double[] buckets) {
        return new Latency(
                summary(name, help),
                add(Histogram.build().buckets(buckets).withoutExemplars(), Type.HISTOGRAM, name + "_histogram", help));
    }

    private <B extends SimpleCollector.Builder<B, C>, C extends SimpleCollector<?>> C add(
            B builder, Type type, String name, String help) {
        C collector = builder.name(prefix + name)
                .help(help)
                .labelNames(labels.names().toArray(String[]::new))
                .create();
        families.add(new Family(collector, type));
        return collector;
    }

    private static String prefix(String given) {
        if (!given.matches("([A-Za-z_:-][\\w:.-]{0,99})?")) {
            throw new IllegalArgumentException("stoker.kubeflow-metrics.prefix is \"" + given
                    + "\". Use up to 100 letters, digits and underscores, and start with no digit.");
        }
        return given.replaceAll("[.-]", "_");
    }

    private static double[] buckets(String setting, List<Double> given) {
        double[] bounds = given.stream().mapToDouble(Double::doubleValue).toArray();
        boolean rising = IntStream.range(0, bounds.length)
                .allMatch(i -> Double.isFinite(bounds[i]) && (i == 0 || bounds[i - 1] < bounds[i]));
        if (!rising || bounds.length > MAX_BUCKETS) {
            throw new IllegalArgumentException("stoker.kubeflow-metrics.%s is %s. Give up to %d rising numbers."
                    .formatted(setting, given, MAX_BUCKETS));
        }
        return bounds;
    }

    private static double seconds(Duration time) {
        return time.toMillis() / 1000.0;
    }
}
