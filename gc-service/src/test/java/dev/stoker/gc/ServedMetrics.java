package dev.stoker.gc;

import dev.stoker.gc.metrics.GcMetrics;
import dev.stoker.gc.metrics.KubeflowMetricsConfig;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.prometheus.client.CollectorRegistry;
import io.prometheus.client.exporter.common.TextFormat;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The metrics of one replica, and what a scrape finds in them. */
public final class ServedMetrics {
    public final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    public final GcMetrics gc;
    private final CollectorRegistry prometheus = new CollectorRegistry(true);

    /** @param settings each as {@code name=value}, under {@code stoker.kubeflow-metrics} */
    public ServedMetrics(String... settings) {
        SmallRyeConfigBuilder config = new SmallRyeConfigBuilder().withMapping(KubeflowMetricsConfig.class);
        for (String setting : settings) {
            String[] parts = setting.split("=", 2);
            config.withDefaultValue("stoker.kubeflow-metrics." + parts[0], parts[1]);
        }
        gc = new GcMetrics(meters, prometheus, config.build().getConfigMapping(KubeflowMetricsConfig.class));
    }

    /** The sum of a counter's series with these tags. */
    public double counter(String name, String... tags) {
        return meters.get(name).tags(tags).counters().stream()
                .mapToDouble(Counter::count)
                .sum();
    }

    /** The series of a gauge that are not 0, by this tag. */
    public Map<String, Integer> gauge(String name, String tag) {
        return meters.get(name).gauges().stream()
                .filter(gauge -> gauge.value() != 0)
                .collect(Collectors.toMap(gauge -> gauge.getId().getTag(tag), (Gauge gauge) -> (int) gauge.value()));
    }

    /** The sum of all samples of one of kubeflow's names. */
    public double kubeflow(String name) {
        return Collections.list(prometheus.metricFamilySamples()).stream()
                .flatMap(family -> family.samples.stream())
                .filter(sample -> sample.name.equals(name))
                .map(sample -> sample.value)
                .reduce(Double::sum)
                .orElseThrow();
    }

    /** kubeflow's metrics in one of the formats, without the text format's trailing commas. */
    public List<String> lines(String contentType) {
        StringWriter text = new StringWriter();
        try {
            TextFormat.writeFormat(contentType, text, prometheus.metricFamilySamples());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString().replace(",}", "}").lines().toList();
    }
}
