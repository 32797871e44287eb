package dev.stoker.submitter.orders;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.events.Launch;
import dev.stoker.events.Topic;
import dev.stoker.kafka.KafkaNames;
import dev.stoker.service.KafkaClients;
import dev.stoker.service.StokerConfig;
import dev.stoker.service.topics.TopicGeneration;
import dev.stoker.service.topics.Topics;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The orders and launches on a real broker. */
public final class KafkaOrderSource implements OrderSource {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final KafkaClients clients;
    private final Topics topics;
    private final RecordReader reader;
    private final StokerConfig config;
    private final Duration session;
    private @Nullable TopicGeneration generation;

    public KafkaOrderSource(
            KafkaClients clients, Topics topics, RecordReader reader, StokerConfig config, Duration session) {
        this.clients = clients;
        this.topics = topics;
        this.reader = reader;
        this.config = config;
        this.session = session;
    }

    @Override
    public String topic() {
        return topics.name(Topic.DRIVERS);
    }

    @Override
    public Consumer<String, byte[]> newConsumer() {
        TopicGeneration current = topics.generation().getNow(null);
        if (current == null) {
            throw new KafkaException("the topics cannot be used now");
        }
        generation = current;
        return clients.consumer(Map.of(
                ConsumerConfig.GROUP_ID_CONFIG,
                config.topicPrefix() + KafkaNames.SUBMITTER_GROUP,
                // A replica that comes back under its name gets its partitions at once.
                ConsumerConfig.GROUP_INSTANCE_ID_CONFIG,
                current.memberName(config.replica()),
                ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
                Long.toString(session.toMillis()),
                ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
                Long.toString(session.toMillis() / 10),
                // Taking a partition over means reading it, so a rebalance must move as few as it can.
                ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
                CooperativeStickyAssignor.class.getName(),
                ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG,
                Long.toString(PATIENCE.toMillis()),
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                "2000"));
    }

    @Override
    public String topicId() {
        return Objects.requireNonNull(generation).id(Topic.DRIVERS);
    }

    @Override
    public boolean isOutdated() {
        return Objects.requireNonNull(generation).isOver();
    }

    @Override
    public void confirm() {
        Objects.requireNonNull(generation).confirm();
    }

    @Override
    public Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions) {
        return clients.endOffsets(partitions);
    }

    @Override
    public Collection<Launch> launches() {
        Map<String, Launch> launches = new HashMap<>();
        List<TopicPartition> partitions =
                Objects.requireNonNull(generation).topicPartitions(Topic.LAUNCHES, topics.name(Topic.LAUNCHES));
        clients.readToEnd(partitions, PATIENCE, record -> {
            if (record.value() == null) {
                launches.remove(record.key());
            }
            reader.read(record, Launch.class).ifPresent(launch -> launches.put(record.key(), launch));
        });
        return launches.values();
    }
}
