package dev.stoker.gc.streams;

import dev.stoker.events.Topic;
import dev.stoker.service.topics.TopicInventory;
import dev.stoker.service.topics.TopicView;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.KafkaException;

/** Topics in whatever condition a test gives them. */
final class FakeTopicView implements TopicView {
    final Map<Topic, Integer> limits = new EnumMap<>(Topic.class);
    int storeLimit = Topic.MAX_RECORD_BYTES;
    Set<String> lost = Set.of();
    boolean replacedUnnoticed;
    long end = Long.MAX_VALUE;

    private final int partitions;

    FakeTopicView(int partitions) {
        this.partitions = partitions;
    }

    @Override
    public void confirm() {
        if (replacedUnnoticed) {
            throw new KafkaException("the topics have changed");
        }
    }

    @Override
    public String id(Topic topic) {
        return lost.contains(topic.named("")) ? "second" : "first";
    }

    @Override
    public int partitions(Topic topic) {
        return partitions;
    }

    @Override
    public boolean endsBefore(Topic topic, int partition, long offset) {
        return end <= offset;
    }

    @Override
    public int maxRecordBytes(Topic topic) {
        return limits.getOrDefault(topic, Topic.MAX_RECORD_BYTES);
    }

    @Override
    public int maxStoredBytes() {
        return storeLimit;
    }

    @Override
    public Set<String> unrecovered(int partition) {
        return lost;
    }

    @Override
    public TopicInventory.Published recovery() {
        return new TopicInventory.Published(Set.of("second"));
    }
}
