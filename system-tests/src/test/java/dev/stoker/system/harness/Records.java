package dev.stoker.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.events.RecordJson;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.events.UnreadableRecordException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;

/** An installation's topics, as any Kafka client sees them. */
public final class Records implements AutoCloseable {
    private final Map<String, Object> settings;
    private final String prefix;
    private KafkaProducer<String, byte[]> producer;

    Records(Map<String, Object> settings, String prefix) {
        this.settings = settings;
        this.prefix = prefix;
    }

    public String name(Topic topic) {
        return topic.named(prefix);
    }

    /** The partition that any producer picks for a key. */
    public static int partition(String key, int partitions) {
        return Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8))) % partitions;
    }

    /** Settings for a Kafka client of one's own. */
    public Map<String, Object> settings() {
        return new HashMap<>(settings);
    }

    public void publish(Topic topic, String key, TopicRecord record) {
        publish(topic, key, RecordJson.write(record));
    }

    /** Returns once the broker has it. */
    public void publish(Topic topic, String key, byte[] value) {
        try {
            producer().send(new ProducerRecord<>(name(topic), key, value)).get();
        } catch (ExecutionException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Every committed record that the topic holds now. */
    public List<ConsumerRecord<String, byte[]>> all(Topic topic) {
        Map<String, Object> own = settings();
        own.put("isolation.level", "read_committed");
        own.put("auto.offset.reset", "earliest");
        own.put("fetch.max.wait.ms", 10);
        try (var consumer = new KafkaConsumer<>(own, new StringDeserializer(), new ByteArrayDeserializer())) {
            consumer.assign(consumer.partitionsFor(name(topic)).stream()
                    .map(info -> new TopicPartition(info.topic(), info.partition()))
                    .toList());
            Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
            List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
            while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
                consumer.poll(Duration.ofMillis(20)).forEach(records::add);
            }
            return records;
        }
    }

    /** Those of them that are of one type. */
    public <T extends TopicRecord> List<T> all(Topic topic, Class<T> type) {
        return all(topic).stream()
                .flatMap(record -> read(record, type).stream())
                .toList();
    }

    /** The first record that passes, once it is there. */
    public <T extends TopicRecord> T await(Topic topic, Class<T> type, Predicate<T> wanted) {
        return Waits.await(type.getSimpleName() + " on " + name(topic))
                .pollInterval(Duration.ofMillis(300))
                .until(() -> all(topic, type).stream().filter(wanted).findFirst(), Optional::isPresent)
                .orElseThrow();
    }

    /** Empty for a tombstone, another type, and the garbage that tests write. */
    public static <T extends TopicRecord> Optional<T> read(ConsumerRecord<String, byte[]> record, Class<T> type) {
        try {
            return record.value() == null ? Optional.empty() : RecordJson.read(record.value(), type);
        } catch (UnreadableRecordException e) {
            return Optional.empty();
        }
    }

    /**
     * For a test that deletes a topic or changes its partitions. A producer remembers their number for minutes, and a
     * record for a partition that is gone waits until it expires.
     */
    public synchronized void forgetPartitions() {
        if (producer != null) {
            producer.close(Duration.ZERO);
            producer = null;
        }
    }

    @Override
    public void close() {
        forgetPartitions();
    }

    private synchronized KafkaProducer<String, byte[]> producer() {
        if (producer == null) {
            Map<String, Object> own = settings();
            own.put("max.request.size", Topic.MAX_RECORD_BYTES);
            producer = new KafkaProducer<>(own, new StringSerializer(), new ByteArraySerializer());
        }
        return producer;
    }
}
