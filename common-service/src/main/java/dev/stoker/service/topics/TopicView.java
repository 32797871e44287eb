package dev.stoker.service.topics;

import dev.stoker.events.Topic;
import java.util.Set;

/** What is known of the topics during one {@link TopicGeneration}. */
public interface TopicView {
    /** Asks Kafka now, and throws a {@code KafkaException} unless the topics are still the same ones. */
    void confirm();

    /** Kafka gives a new one to each topic that it creates. */
    String id(Topic topic);

    int partitions(Topic topic);

    /** Whether the partition had no record at or after that offset when it was last looked at. */
    boolean endsBefore(Topic topic, int partition, long offset);

    /** The size of the largest record that the topic takes. */
    int maxRecordBytes(Topic topic);

    /** The same for the strictest of gc's changelogs. */
    int maxStoredBytes();

    /** The lost topics that this partition of gc has yet to recover from, by their names without the prefix. */
    Set<String> unrecovered(int partition);

    /** What a partition of gc writes to the {@link TopicInventory} once it has. */
    TopicInventory.Published recovery();
}
