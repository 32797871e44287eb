package dev.stoker.gc.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheus.PrometheusMeterRegistry;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** Puts gc's metrics on {@code /q/metrics}. */
final class MetricsBeans {
    /** Not an injected {@code CollectorRegistry}: Quarkus makes a new one for each who asks, and serves only Micrometer's. */
    @Produces
    @Singleton
    @SuppressWarnings("deprecation") // Quarkus 3.33 serves this registry, and not its successor.
    GcMetrics metrics(MeterRegistry meters, PrometheusMeterRegistry served, KubeflowMetricsConfig config) {
        return new GcMetrics(meters, served.getPrometheusRegistry(), config);
    }
}
