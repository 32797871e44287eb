package dev.stoker.service.topics;

import static dev.stoker.kafka.Futures.await;

import dev.stoker.kafka.KafkaNames;
import dev.stoker.service.KafkaClients;
import dev.stoker.service.StokerConfig;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;

/** Reads an installation's topics and their {@link TopicInventory} over one connection. Every failure is a {@link KafkaException}. */
final class TopicProbe implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final int OFFSETS_MILLIS = 1500;

    /**
     * @param topics by suffix
     * @param inventory absent where this service may not read it
     * @param replicas how many each topic should have
     */
    record TopicSnapshot(
            Map<String, TopicState> topics, @Nullable TopicInventory inventory, short replicas) {

        TopicInventory inventoryOrEmpty() {
            return inventory == null ? TopicInventory.EMPTY : inventory;
        }

        /** The suffixes of the topics that match, in order. */
        List<String> where(Predicate<TopicState> wanted) {
            return topics.entrySet().stream()
                    .filter(topic -> wanted.test(topic.getValue()))
                    .map(Map.Entry::getKey)
                    .sorted()
                    .toList();
        }
    }

    private final StokerConfig config;
    private final KafkaClients clients;
    private final String prefix;
    private Admin admin;
    private @Nullable TopicSnapshot last;

    TopicProbe(StokerConfig config, KafkaClients clients) {
        this.config = config;
        this.clients = clients;
        this.prefix = config.topicPrefix();
        this.admin = clients.admin();
    }

    /** Shares this probe's connection, and so is good until the next look. */
    TopicFixer fixer() {
        return new TopicFixer(admin, clients, prefix);
    }

    /**
     * The inventory is read after the topics, so it is never the older of the two.
     *
     * @param thorough otherwise the brokers and the topics' settings are taken from the last look
     */
    TopicSnapshot look(boolean thorough) {
        TopicSnapshot before = last;
        short replicas = before == null || thorough ? replicas(brokers()) : before.replicas();
        Map<String, TopicState> topics = describe(before == null || thorough ? Map.of() : before.topics());
        TopicSnapshot snapshot =
                new TopicSnapshot(topics, inventory(topics.get(TopicInventory.SUFFIX), thorough), replicas);
        last = snapshot;
        return snapshot;
    }

    private short replicas(Collection<Node> brokers) {
        return config.replicationFactor().orElse((short) Math.min(TopicSpec.SAFE_REPLICAS, brokers.size()));
    }

    private @Nullable TopicInventory inventory(@Nullable TopicState topic, boolean thorough) {
        if (topic == null) {
            return TopicInventory.EMPTY;
        }
        TopicSnapshot before = last;
        TopicState read = before == null ? null : before.topics().get(TopicInventory.SUFFIX);
        if (before != null && read != null && read.id().equals(topic.id())) {
            boolean unchanged = !topic.ends().containsKey(0)
                    || Objects.equals(read.ends().get(0), topic.ends().get(0));
            if (before.inventory() == null ? !thorough : unchanged) {
                return before.inventory();
            }
        }
        try {
            Map<String, byte[]> latest = new HashMap<>();
            clients.readToEnd(
                    List.of(new TopicPartition(prefix + TopicInventory.SUFFIX, 0)),
                    PATIENCE,
                    record -> latest.compute(String.valueOf(record.key()), (key, earlier) -> record.value()));
            return TopicInventory.of(latest);
        } catch (AuthorizationException refused) {
            return null;
        }
    }

    private Collection<Node> brokers() {
        return await(admin.describeCluster().nodes());
    }

    /**
     * The topics that exist, by suffix.
     *
     * @param known an earlier answer, whose settings are not asked for again
     */
    private Map<String, TopicState> describe(Map<String, TopicState> known) {
        Map<String, TopicDescription> described = descriptions();
        Map<TopicPartition, OffsetSpec> partitions = described.values().stream()
                .flatMap(topic -> topic.partitions().stream()
                        .filter(partition -> partition.leader() != null)
                        .map(partition -> new TopicPartition(topic.name(), partition.partition())))
                .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest()));
        ListOffsetsResult offsets = admin.listOffsets(partitions, new ListOffsetsOptions().timeoutMs(OFFSETS_MILLIS));
        Map<String, TopicState.Configs> settings = settings(described, known);
        Map<String, TopicState> states = new HashMap<>();
        described.forEach((suffix, topic) -> {
            Map<Integer, Long> ends = new HashMap<>();
            for (TopicPartition partition : partitions.keySet()) {
                if (partition.topic().equals(topic.name())) {
                    ifAnswered(offsets.partitionResult(partition))
                            .ifPresent(end -> ends.put(partition.partition(), end.offset()));
                }
            }
            int replicas = topic.partitions().stream()
                    .mapToInt(partition -> partition.replicas().size())
                    .min()
                    .orElse(0);
            states.put(
                    suffix,
                    new TopicState(
                            topic.topicId().toString(),
                            topic.partitions().size(),
                            replicas,
                            settings.getOrDefault(suffix, TopicState.Configs.UNKNOWN),
                            ends));
        });
        if (states.values().stream().mapToInt(state -> state.ends().size()).sum() < partitions.size()) {
            // The client remembers each partition's leader, and would go on asking one that has died.
            admin.close(Duration.ZERO);
            admin = clients.admin();
        }
        return states;
    }

    private Map<String, TopicDescription> descriptions() {
        List<String> names = Stream.concat(
                        TopicSpec.ALL.stream().map(TopicSpec::suffix), Stream.of(KafkaNames.RESTORING_TOPIC))
                .map(prefix::concat)
                .toList();
        Map<String, TopicDescription> described = new HashMap<>();
        for (KafkaFuture<TopicDescription> answer :
                admin.describeTopics(names).topicNameValues().values()) {
            try {
                TopicDescription topic = await(answer);
                described.put(topic.name().substring(prefix.length()), topic);
            } catch (UnknownTopicOrPartitionException missing) {
                // Absent from the result.
            }
        }
        return described;
    }

    private Map<String, TopicState.Configs> settings(
            Map<String, TopicDescription> described, Map<String, TopicState> known) {
        Map<String, TopicState.Configs> settings = new HashMap<>();
        Map<ConfigResource, String> asked = new HashMap<>();
        described.forEach((suffix, topic) -> {
            TopicState before = known.get(suffix);
            if (before != null && before.id().equals(topic.topicId().toString())) {
                settings.put(suffix, before.settings());
            } else {
                asked.put(new ConfigResource(ConfigResource.Type.TOPIC, topic.name()), suffix);
            }
        });
        admin.describeConfigs(asked.keySet()).values().forEach((topic, answer) -> {
            try {
                settings.put(Objects.requireNonNull(asked.get(topic)), settingsOf(await(answer)));
            } catch (AuthorizationException | UnsupportedVersionException refused) {
                settings.put(Objects.requireNonNull(asked.get(topic)), TopicState.Configs.UNKNOWN);
            }
        });
        return settings;
    }

    private static TopicState.Configs settingsOf(Config config) {
        return new TopicState.Configs(
                config.entries().stream()
                        .filter(entry -> entry.value() != null)
                        .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value)),
                config.entries().stream()
                        .filter(entry -> entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
                        .map(ConfigEntry::name)
                        .collect(Collectors.toSet()));
    }

    /** Whether a broker says that it compacts nothing. Few accounts may ask. */
    boolean lacksLogCleaner() {
        return brokers().stream()
                .findFirst()
                .map(broker -> new ConfigResource(ConfigResource.Type.BROKER, broker.idString()))
                .flatMap(broker ->
                        ifAnswered(admin.describeConfigs(List.of(broker)).all()).map(all -> all.get(broker)))
                .map(settings -> settings.get("log.cleaner.enable"))
                .filter(entry -> "false".equals(entry.value()))
                .isPresent();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private static <T> Optional<T> ifAnswered(Future<T> answer) {
        try {
            return Optional.of(await(answer));
        } catch (ApiException e) {
            return Optional.empty();
        }
    }
}
