package dev.stoker.gc.streams;

import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * A producer whose user can be set free at once. Closing is not enough: the transactional request that is under way is
 * then never answered, and its caller waits for all of {@code max.block.ms}. An offset commit for a deleted topic is
 * retried, and so nearly always under way.
 */
final class AbortableProducer extends KafkaProducer<byte[], byte[]> {
    private final InterruptibleCalls calls = new InterruptibleCalls();
    private final Consumer<AbortableProducer> onClose;
    private final Runnable onCommit;

    AbortableProducer(Map<String, Object> settings, Runnable onCommit, Consumer<AbortableProducer> onClose) {
        super(settings, new ByteArraySerializer(), new ByteArraySerializer());
        this.onCommit = onCommit;
        this.onClose = onClose;
    }

    void abort() {
        close(Duration.ZERO);
        calls.interrupt();
    }

    @Override
    public void initTransactions() {
        calls.run(super::initTransactions);
    }

    @Override
    public void sendOffsetsToTransaction(Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
        calls.run(() -> super.sendOffsetsToTransaction(offsets, group));
    }

    @Override
    public void commitTransaction() {
        calls.run(super::commitTransaction);
        onCommit.run();
    }

    @Override
    public void abortTransaction() {
        calls.run(super::abortTransaction);
    }

    @Override
    public void close(Duration timeout) {
        super.close(timeout);
        onClose.accept(this);
    }
}
