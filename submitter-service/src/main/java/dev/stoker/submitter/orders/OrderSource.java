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

    /** A new member of the submitters' group. */
    Consumer<String, byte[]> newConsumer();

    /** Where partitions end now, open transactions included. */
    Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions);

    /** Every launch that has been written and not erased. */
    Collection<Launch> launches();
}
