package dev.stoker.submitter.orders;

import dev.stoker.events.Launch;
import java.util.Collection;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;

/** What the {@link OrderConsumer} reads from Kafka. Any method may throw a {@code KafkaException}. */
public interface OrderSource {
    /** The drivers topic's name. */
    String topic();

    /** A new member of the submitters' group. The three methods below are about the topics that it finds. */
    Consumer<String, byte[]> newConsumer();

    /** Kafka's id of the drivers topic. */
    String topicId();

    /** Whether the topics are known to have been lost or replaced since. */
    boolean isOutdated();

    /** Asks Kafka, and throws unless they are still the same. */
    void confirm();

    /** Where partitions end now, open transactions included. */
    Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions);

    /** Every launch that has been written and not erased. */
    Collection<Launch> launches();
}
