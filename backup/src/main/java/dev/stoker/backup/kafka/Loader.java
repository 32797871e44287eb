package dev.stoker.backup.kafka;

import static dev.stoker.kafka.Futures.await;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import dev.stoker.kafka.KafkaNames;
import dev.stoker.kafka.Partitions;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Writes records to the partitions in which the services will look for them. */
public final class Loader implements AutoCloseable {
    private final Clients clients;
    private final int partitions;
    private final Clock clock;
    private final Producer<String, byte[]> producer;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    public Loader(Clients clients, int partitions, Clock clock) {
        this.clients = clients;
        this.partitions = partitions;
        this.clock = clock;
        this.producer = clients.newProducer();
    }

    /**
     * Makes the submit topic begin where the old one ended. The answer to a request without an id names its place, and the
     * old answers are restored, so no place may be used again. Kafka cannot set an offset, so empty records take up the old
     * places and are then deleted.
     */
    public void skipPlaces(List<Long> oldEnds) {
        String topic = StateTopic.SUBMIT.named(clients.prefix());
        Map<TopicPartition, RecordsToDelete> skipped = new HashMap<>();
        for (int partition = 0; partition < Math.min(partitions, oldEnds.size()); partition++) {
            long end = oldEnds.get(partition);
            ProducerRecord<String, byte[]> empty = new ProducerRecord<>(topic, partition, null, null);
            for (long place = 0; place < end; place++) {
                send(empty);
            }
            skipped.put(new TopicPartition(topic, partition), RecordsToDelete.beforeOffset(end));
        }
        flush();
        await(clients.admin().deleteRecords(skipped).all());
    }

    public void write(Entry entry) {
        if (entry.isForEveryPartition()) {
            IntStream.range(0, partitions).forEach(partition -> write(entry, partition));
        } else {
            write(entry, Partitions.of(entry.partitionKey(), partitions));
        }
    }

    /** Has gc make the objects agree, which were saved at different moments and without the messages between them. */
    public void markRestored() {
        write(new Entry(StateTopic.RECEIPT_STORE, KafkaNames.RESTORED_ENTRY, "{}".getBytes(UTF_8), Entry.NO_TIMESTAMP));
    }

    private void write(Entry entry, int partition) {
        // Brokers refuse a timestamp that is far ahead of their clock.
        long now = clock.millis();
        long timestamp = entry.timestamp() < 0 ? now : Math.min(entry.timestamp(), now);
        send(new ProducerRecord<>(
                entry.topic().named(clients.prefix()), partition, timestamp, entry.key(), entry.value()));
    }

    /** Returns once Kafka has all that was written. */
    public void flush() {
        producer.flush();
        requireNoFailure();
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    private void send(ProducerRecord<String, byte[]> record) {
        var unused = producer.send(record, (written, cause) -> {
            if (cause != null) {
                failure.compareAndSet(null, cause);
            }
        });
        requireNoFailure();
    }

    private void requireNoFailure() {
        Exception cause = failure.get();
        if (cause != null) {
            throw new KafkaException(cause);
        }
    }
}
