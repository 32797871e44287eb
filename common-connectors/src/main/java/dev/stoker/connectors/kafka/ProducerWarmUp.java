package dev.stoker.connectors.kafka;

import dev.stoker.events.Topic;
import dev.stoker.service.topics.Topics;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import io.smallrye.reactive.messaging.kafka.KafkaProducer;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.jboss.logging.Logger;

/**
 * Connects the {@code records} channel as soon as Kafka is there, so that the first record does not pay for it. The
 * channel cannot do so at startup: a producer is refused while no broker's name resolves.
 */
@Singleton
class ProducerWarmUp {
    private static final Logger LOG = Logger.getLogger(ProducerWarmUp.class);

    void start(@Observes StartupEvent event, Topics topics, KafkaClientService clients) {
        topics.created().thenRun(() -> {
            KafkaProducer<String, byte[]> producer = clients.getProducer("records");
            for (Topic topic : Topic.values()) {
                producer.partitionsFor(topics.name(topic))
                        .subscribe()
                        .with(partitions -> {}, failure -> LOG.debugf(failure, "Could not look up %s", topic));
            }
        });
    }
}
