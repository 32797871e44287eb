package dev.stoker.service.topics;

import dev.stoker.events.Topic;
import java.time.Duration;
import java.util.Map;
import java.util.Set;

/**
 * A topic as Kafka describes it.
 *
 * @param id a new one each time that a topic of this name is created
 * @param replicas of the partition that has the fewest
 * @param ends by partition, without those that have no leader now
 */
record TopicState(String id, int partitions, int replicas, Configs settings, Map<Integer, Long> ends) {

    /**
     * @param values the broker's defaults included
     * @param explicit the names of those that were set on the topic
     */
    record Configs(Map<String, String> values, Set<String> explicit) {
        /** Where this service may not read them. */
        static final Configs UNKNOWN = new Configs(Map.of(), Set.of());
    }

    String policy() {
        return setting(TopicSpec.POLICY, "");
    }

    /** Whether Kafka would drop records that Stoker needs. A table may also be kept whole for ever. */
    boolean dropsRecordsOf(TopicSpec spec) {
        if (!spec.isCompacted()) {
            return policy().contains("compact");
        }
        return policy().contains("delete")
                && !(setting("retention.ms", "").equals("-1")
                        && setting("retention.bytes", "").equals("-1"));
    }

    int maxRecordBytes() {
        return Integer.parseInt(setting("max.message.bytes", Integer.toString(Topic.MAX_RECORD_BYTES)));
    }

    Duration tombstoneLifetime() {
        return Duration.ofMillis(Long.parseLong(setting("delete.retention.ms", "86400000")));
    }

    boolean hasRecords() {
        return ends.values().stream().anyMatch(end -> end > 0);
    }

    private String setting(String name, String otherwise) {
        return settings.values().getOrDefault(name, otherwise);
    }
}
