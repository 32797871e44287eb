package dev.stoker.gc.streams;

import dev.stoker.engine.Decision;
import dev.stoker.engine.Message;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Topic;
import dev.stoker.service.topics.TopicInventory;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Hands one partition's outputs to the sinks. It measures them first: a record that Kafka refuses would end the
 * transaction, and again each time that its input is read, so that no application made progress.
 */
final class Sinks {
    private static final Logger LOG = Logger.getLogger(Sinks.class);

    private final ProcessorContext<String, byte[]> context;
    private final TopologyParts parts;

    /** An output that is known to fit. */
    record Measured(String sink, Record<String, byte[]> record) {}

    Sinks(ProcessorContext<String, byte[]> context, TopologyParts parts) {
        this.context = context;
        this.parts = parts;
    }

    List<Measured> measure(Decision decision) {
        return Stream.concat(
                        decision.outputs().stream()
                                .map(output -> measure(output.topic(), output.key(), output.value())),
                        decision.messages().stream().map(this::measure))
                .toList();
    }

    Measured measure(Message message) {
        Measured one = measure(Topic.REKEYED, message.key().toString(), message);
        return message instanceof Message.Announcement ? new Measured(GcTopology.BROADCAST_SINK, one.record()) : one;
    }

    Measured measure(Topic topic, String key, @Nullable Object record) {
        byte[] value = record == null ? null : RecordJson.write(record);
        if (value != null) {
            TooLargeException.check(value, parts.topics().maxRecordBytes(topic), parts.name(topic));
        }
        return new Measured(
                GcTopology.sink(topic), new Record<>(key, value, parts.clock().millis()));
    }

    void publish(List<Measured> outputs) {
        outputs.forEach(output -> context.forward(output.record(), output.sink()));
    }

    /** For a record that stands alone, and about which nobody else can be told. */
    void publishOrDrop(Topic topic, String key, @Nullable Object record) {
        publishOrDrop(key, () -> measure(topic, key, record));
    }

    void publishOrDrop(Message message) {
        publishOrDrop(message.key().toString(), () -> measure(message));
    }

    private void publishOrDrop(String key, Supplier<Measured> output) {
        try {
            publish(List.of(output.get()));
        } catch (TooLargeException e) {
            LOG.warnf("Dropped a record about %s: %s", key, e.getMessage());
        }
    }

    void recovered(int partition, TopicInventory.Published published) {
        context.forward(
                new Record<>(
                        TopicInventory.keyOfPublished(partition),
                        RecordJson.write(published),
                        parts.clock().millis()),
                GcTopology.INVENTORY_SINK);
    }
}
