package dev.stoker.gc.streams;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * Kafka clients for Streams, whose main consumer waits briefly while there is work and long while there is none.
 *
 * <p>Streams commits only between polls and has one poll time. A long one would hold back the last decisions of a
 * burst, and a short one would keep an idle service spinning.
 */
final class StreamsClients implements KafkaClientSupplier {
    private final Duration busyPoll;
    private final Runnable onCommit;
    private final Set<AbortableProducer> producers = ConcurrentHashMap.newKeySet();
    private final Set<Consumer<byte[], byte[]>> consumers = ConcurrentHashMap.newKeySet();

    /** @param onCommit runs on the stream thread after each transaction, of which Streams itself tells nobody */
    StreamsClients(Duration busyPoll, Runnable onCommit) {
        this.onCommit = onCommit;
        this.busyPoll = busyPoll;
    }

    /** Ends what Streams is waiting for, and with that its thread. It would wait for a deleted topic for ever. */
    void abort() {
        producers.forEach(AbortableProducer::abort);
        consumers.forEach(Consumer::wakeup);
    }

    private Consumer<byte[], byte[]> known(Consumer<byte[], byte[]> consumer) {
        consumers.add(consumer);
        return consumer;
    }

    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> settings) {
        return known(
                new KafkaConsumer<byte[], byte[]>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer()) {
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
                });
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
        AbortableProducer producer = new AbortableProducer(settings, onCommit, producers::remove);
        producers.add(producer);
        return producer;
    }

    @Override
    public Admin getAdmin(Map<String, Object> settings) {
        return Admin.create(settings);
    }
}
