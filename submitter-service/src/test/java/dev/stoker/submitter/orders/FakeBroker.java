package dev.stoker.submitter.orders;

import dev.stoker.events.Launch;
import dev.stoker.submitter.testing.FakeTopics;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** One partition of orders. Each poll gives a single record, so a consumer that acts early is caught. */
final class FakeBroker implements OrderSource {
    static final TopicPartition PARTITION = new TopicPartition("drivers", 0);

    final Map<TopicPartition, OffsetAndMetadata> commits = new ConcurrentHashMap<>();
    volatile boolean replacedUnnoticed;
    final AtomicInteger refusedConfirmations = new AtomicInteger();
    volatile boolean refusesCommits;
    final AtomicInteger refusedCommits = new AtomicInteger();
    private volatile List<ConsumerRecord<String, byte[]>> log = List.of();
    private final List<ConsumerRecord<String, byte[]>> written = new CopyOnWriteArrayList<>();
    private final FakeTopics topics;

    FakeBroker(FakeTopics topics) {
        this.topics = topics;
    }

    void write(String key, byte[] value) {
        written.add(new ConsumerRecord<>("drivers", 0, written.size(), key, value));
    }

    /** Shows consumers what was written, all at once. */
    void commitTransaction() {
        log = List.copyOf(written);
    }

    @Override
    public String topic() {
        return PARTITION.topic();
    }

    @Override
    public String topicId() {
        return "id";
    }

    @Override
    public boolean isOutdated() {
        return false;
    }

    @Override
    public void confirm() {
        if (replacedUnnoticed) {
            refusedConfirmations.incrementAndGet();
            throw new KafkaException("the topics have changed");
        }
    }

    @Override
    public Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions) {
        return Map.of(PARTITION, (long) log.size());
    }

    @Override
    public Collection<Launch> launches() {
        return List.copyOf(topics.launches.values());
    }

    @Override
    public Consumer<String, byte[]> newConsumer() {
        return new MockConsumer<>("earliest") {
            private int position = -1;

            @Override
            public synchronized ConsumerRecords<String, byte[]> poll(Duration timeout) {
                if (assignment().isEmpty()) {
                    rebalance(List.of(PARTITION));
                }
                if (position < 0 || position == log.size()) {
                    LockSupport.parkNanos(1_000_000);
                    return ConsumerRecords.empty();
                }
                return new ConsumerRecords<>(Map.of(PARTITION, List.of(log.get(position++))), Map.of());
            }

            @Override
            public synchronized void seekToBeginning(Collection<TopicPartition> partitions) {
                position = 0;
            }

            @Override
            public synchronized long position(TopicPartition partition) {
                return position;
            }

            @Override
            public OptionalLong currentLag(TopicPartition partition) {
                return OptionalLong.of(log.size() - position);
            }

            @Override
            public synchronized Map<TopicPartition, OffsetAndMetadata> committed(Set<TopicPartition> partitions) {
                return new HashMap<>(commits);
            }

            @Override
            public void commitSync(Map<TopicPartition, OffsetAndMetadata> offsets, Duration timeout) {
                if (refusesCommits) {
                    refusedCommits.incrementAndGet();
                    throw new CommitFailedException();
                }
                commits.putAll(offsets);
            }

            @Override
            public void close(CloseOptions options) {}
        };
    }
}
