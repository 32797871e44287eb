package dev.stoker.gc.streams;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * Kafka clients for Streams, whose main consumer waits briefly while there is work and long while there is none.
 *
 * <p>Streams commits only between polls and has one poll time. A long one would hold back the last decisions of a
 * burst, and a short one would keep an idle service spinning.
 */
final class PacedClients implements KafkaClientSupplier {
    private final Duration busyPoll;

    PacedClients(Duration busyPoll) {
        this.busyPoll = busyPoll;
    }

    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> settings) {
        return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer()) {
            /** Streams drains its buffer with polls that do not wait, so only those that ran out are counted. */
            private int emptyWaits;

            @Override
            public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
                boolean busy = emptyWaits < 2 && timeout.compareTo(busyPoll) > 0;
                ConsumerRecords<byte[], byte[]> records = super.poll(busy ? busyPoll : timeout);
                if (!records.isEmpty()) {
                    emptyWaits = 0;
                } else if (busy) {
                    emptyWaits++;
                }
                return records;
            }
        };
    }

    @Override
    public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> settings) {
        return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> settings) {
        return getRestoreConsumer(settings);
    }

    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> settings) {
        return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    @Override
    public Admin getAdmin(Map<String, Object> settings) {
        return Admin.create(settings);
    }
}
