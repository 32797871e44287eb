package dev.stoker.backup.topics;

import dev.stoker.kafka.KafkaNames;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka record without its place.
 *
 * @param value absent for a tombstone
 * @param timestamp in milliseconds; negative where the record is to get the time of the restore
 */
@SuppressWarnings("ArrayRecordComponent") // Values are passed on, and never compared or changed.
public record Entry(StateTopic topic, @Nullable String key, byte @Nullable [] value, long timestamp) {
    public static final long NO_TIMESTAMP = -1;

    /** Never absent: records without a key stay together, and so in order. */
    public String partitionKey() {
        return key == null ? "" : topic.partitionKey(key);
    }

    /** Whether each partition of gc must have it, however many there are. */
    public boolean isForEveryPartition() {
        return topic == StateTopic.RECEIPT_STORE
                && key != null
                && (StoreKeys.isAnnouncement(key) || key.equals(KafkaNames.RESTORED_ENTRY));
    }
}
