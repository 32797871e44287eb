package dev.stoker.connectors.kafka;

import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Writes to Stoker's topics. Records with one key keep the order in which they were handed in. */
public interface Publisher {

    /**
     * Completes once all in-sync replicas have the record, and fails after about ten seconds without Kafka. A failed
     * record may have been written all the same. Whatever waits on the result must not block the completing thread.
     *
     * @param record absent for a tombstone
     */
    CompletableFuture<Void> publish(Topic topic, @Nullable String key, @Nullable TopicRecord record);
}
