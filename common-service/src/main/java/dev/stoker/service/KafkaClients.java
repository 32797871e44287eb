package dev.stoker.service;

import io.smallrye.common.annotation.Identifier;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Makes Kafka clients from the {@code kafka.*} settings, so that TLS and SASL need settings alone. */
@Singleton
public class KafkaClients {
    private final Map<String, Object> broker;

    KafkaClients(@Identifier("default-kafka-broker") Map<String, Object> broker) {
        this.broker = broker;
    }

    /** A copy of the {@code kafka.*} settings, without that prefix. */
    public Map<String, Object> settings() {
        return new HashMap<>(broker);
    }

    /** The brokers' addresses, for messages. */
    public String address() {
        return String.valueOf(broker.get("bootstrap.servers"));
    }

    /** A consumer that sees committed records only, starts at the beginning, and commits and creates nothing. */
    public Consumer<String, byte[]> consumer(Map<String, String> more) {
        Map<String, Object> settings = settings();
        settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
        settings.put(ConsumerConfig.ENABLE_METRICS_PUSH_CONFIG, "false");
        // Quarkus fills in the service's name, and a consumer with a group asks its coordinator and needs its ACL.
        settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
        settings.putAll(more);
        return new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
    }

    /**
     * Where partitions end, open transactions included. A {@code read_committed} consumer's own answer stops at the
     * first open transaction, and would hide later ones that are already committed.
     */
    public Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions) {
        try (Consumer<String, byte[]> consumer =
                consumer(Map.of(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted"))) {
            // Without the assignment it logs a warning for each partition.
            consumer.assign(partitions);
            return consumer.endOffsets(partitions, Duration.ofSeconds(10));
        }
    }

    /**
     * Hands over the records that the partitions have now, on this thread.
     *
     * @param patience how long to go on without a record
     */
    public void readToEnd(
            List<TopicPartition> partitions,
            Duration patience,
            java.util.function.Consumer<ConsumerRecord<String, byte[]>> handler) {
        // Closing waits for the fetch that is under way, so that one must be short.
        try (Consumer<String, byte[]> consumer = consumer(Map.of(
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG, "5000", ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "10"))) {
            consumer.assign(partitions);
            Map<TopicPartition, Long> ends = endOffsets(partitions);
            long progress = System.nanoTime();
            while (ends.entrySet().stream()
                    .anyMatch(end -> consumer.position(end.getKey(), patience) < end.getValue())) {
                if (System.nanoTime() - progress > patience.toNanos()) {
                    throw new TimeoutException(partitions + " could not be read to its end");
                }
                for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(10))) {
                    progress = System.nanoTime();
                    handler.accept(record);
                }
            }
        }
    }

    public Producer<String, byte[]> producer(Map<String, String> more) {
        Map<String, Object> settings = settings();
        settings.put(ProducerConfig.ENABLE_METRICS_PUSH_CONFIG, "false");
        settings.putAll(more);
        return new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
    }

    /** An admin client whose calls give up after five seconds. */
    public Admin admin() {
        Map<String, Object> settings = settings();
        settings.put("request.timeout.ms", "4000");
        settings.put("default.api.timeout.ms", "5000");
        return Admin.create(settings);
    }
}
