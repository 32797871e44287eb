package dev.stoker.service;

import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Ready only while Kafka answers and the topics exist. */
@Readiness
@Singleton
class KafkaReadiness implements HealthCheck {
    private final Topics topics;

    KafkaReadiness(Topics topics) {
        this.topics = topics;
    }

    @Override
    public HealthCheckResponse call() {
        return Health.of("kafka", topics.trouble());
    }
}
