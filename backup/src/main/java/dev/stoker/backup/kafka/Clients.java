package dev.stoker.backup.kafka;

import static dev.stoker.kafka.Futures.await;

import dev.stoker.cli.backup.Backups;
import dev.stoker.events.Topic;
import dev.stoker.kafka.OAuthAllowList;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** The Kafka clients of one command. The user's settings may change how they connect, but not what they see. */
public final class Clients implements AutoCloseable {
    private final Backups.Kafka kafka;
    private final Admin admin;
    private final Consumer<String, byte[]> consumer;

    public Clients(Backups.Kafka kafka) {
        this.kafka = kafka;
        OAuthAllowList.allow(kafka.settings(), System.getProperties());
        this.admin = Admin.create(settings(Map.of()));
        this.consumer = new KafkaConsumer<>(
                settings(Map.of(
                        "isolation.level", "read_committed",
                        "auto.offset.reset", "earliest",
                        "enable.auto.commit", "false",
                        "allow.auto.create.topics", "false",
                        // A read of other partitions queues behind the fetch that is under way.
                        "fetch.max.wait.ms", "5",
                        "fetch.max.bytes", Integer.toString(Topic.MAX_RECORD_BYTES))),
                new StringDeserializer(),
                new ByteArrayDeserializer());
    }

    Backups.Kafka kafka() {
        return kafka;
    }

    String prefix() {
        return kafka.topicPrefix();
    }

    Admin admin() {
        return admin;
    }

    Consumer<String, byte[]> consumer() {
        return consumer;
    }

    Producer<String, byte[]> newProducer() {
        return new KafkaProducer<>(
                settings(Map.of(
                        "acks", "all",
                        "enable.idempotence", "true",
                        // A new partition may refuse its first batch, and would then take the second before it.
                        "max.in.flight.requests.per.connection", "1",
                        "linger.ms", "20",
                        "batch.size", "131072",
                        "max.request.size", Integer.toString(Topic.MAX_RECORD_BYTES))),
                new StringSerializer(),
                new ByteArraySerializer());
    }

    Set<String> topicNames() {
        return await(admin.listTopics().names());
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
        admin.close(Duration.ZERO);
    }

    /** Lets a moment pass between two looks at Kafka. */
    public static void pause() {
        try {
            Thread.sleep(50);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private Map<String, Object> settings(Map<String, String> fixed) {
        Map<String, Object> settings = new HashMap<>(Map.of(
                "client.id", "stoker-backup",
                "default.api.timeout.ms", "20000",
                "request.timeout.ms", "15000",
                "enable.metrics.push", "false"));
        settings.putAll(kafka.settings());
        settings.keySet().removeAll(Set.of("group.id", "group.instance.id", "group.protocol", "transactional.id"));
        settings.putAll(fixed);
        return settings;
    }
}
