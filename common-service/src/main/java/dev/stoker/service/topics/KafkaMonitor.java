package dev.stoker.service.topics;

import dev.stoker.service.Health;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Has {@link Topics} begin to probe Kafka, and is ready only while Kafka answers and the topics exist. */
@Readiness
@Singleton
class KafkaMonitor implements HealthCheck {
    private final Topics topics;

    KafkaMonitor(Topics topics) {
        this.topics = topics;
    }

    void start(@Observes StartupEvent event, MeterRegistry meters) {
        topics.start(meters);
    }

    @Override
    public HealthCheckResponse call() {
        return Health.of("kafka", topics.trouble());
    }
}
