package dev.stoker.service;

import static dev.stoker.kafka.Futures.await;

import dev.stoker.events.RecordJson;
import dev.stoker.kafka.Futures;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Reads and changes an installation's topics and their {@link Inventory}. Every failure is a {@link KafkaException}. */
final class TopicAdmin implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final Duration POLL = Duration.ofMillis(10);
    private static final int OFFSETS_MILLIS = 1500;

    private final KafkaClients clients;
    private final String prefix;
    private Admin admin;

    TopicAdmin(KafkaClients clients, String prefix) {
        this.clients = clients;
        this.prefix = prefix;
        this.admin = clients.admin();
    }

    Collection<Node> brokers() {
        return await(admin.describeCluster().nodes());
    }

    /**
     * The topics that exist, by suffix.
     *
     * @param known an earlier answer, whose settings are not asked for again
     */
    Map<String, TopicState> describe(Map<String, TopicState> known) {
        Map<String, TopicDescription> described = descriptions();
        Map<TopicPartition, OffsetSpec> partitions = described.values().stream()
                .flatMap(topic -> topic.partitions().stream()
                        .filter(partition -> partition.leader() != null)
                        .map(partition -> new TopicPartition(topic.name(), partition.partition())))
                .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest()));
        ListOffsetsResult offsets = admin.listOffsets(partitions, new ListOffsetsOptions().timeoutMs(OFFSETS_MILLIS));
        Map<String, TopicState.Settings> settings = settings(described, known);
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
                            settings.getOrDefault(suffix, TopicState.Settings.UNKNOWN),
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
                        TopicSpec.ALL.stream().map(this::name), Stream.of(prefix + TopicSpec.RESTORING))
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

    private Map<String, TopicState.Settings> settings(
            Map<String, TopicDescription> described, Map<String, TopicState> known) {
        Map<String, TopicState.Settings> settings = new HashMap<>();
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
                settings.put(Objects.requireNonNull(asked.get(topic)), TopicState.Settings.UNKNOWN);
            }
        });
        return settings;
    }

    private static TopicState.Settings settingsOf(Config config) {
        return new TopicState.Settings(
                config.entries().stream()
                        .filter(entry -> entry.value() != null)
                        .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value)),
                config.entries().stream()
                        .filter(entry -> entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
                        .map(ConfigEntry::name)
                        .collect(Collectors.toSet()));
    }

    /** Whether the broker says that it compacts nothing. Few accounts may ask. */
    boolean lacksLogCleaner(Node broker) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.BROKER, broker.idString());
        return ifAnswered(admin.describeConfigs(List.of(resource)).all())
                .map(configs -> configs.get(resource))
                .map(config -> config.get("log.cleaner.enable"))
                .filter(entry -> "false".equals(entry.value()))
                .isPresent();
    }

    /** Asks for all at once, and returns Kafka's refusals. */
    Map<TopicSpec, ApiException> create(List<TopicAudit.Create> topics, short replicas) {
        Map<String, KafkaFuture<Void>> answers = admin.createTopics(topics.stream()
                        .map(create -> new NewTopic(name(create.topic()), create.partitions(), replicas)
                                .configs(create.topic().settings(replicas)))
                        .toList())
                .values();
        Map<TopicSpec, ApiException> refusals = new HashMap<>();
        for (TopicAudit.Create create : topics) {
            try {
                await(Objects.requireNonNull(answers.get(name(create.topic()))));
            } catch (TopicExistsException anotherWasFirst) {
                // The next look checks what it made.
            } catch (ApiException refusal) {
                refusals.put(create.topic(), refusal);
            }
        }
        return refusals;
    }

    /** Gives a topic that the broker or a tool has made its partitions, its policy, and the settings that nobody chose. */
    void repair(TopicAudit.Repair repair) {
        String name = name(repair.topic());
        TopicState found = repair.found();
        List<AlterConfigOp> changes = repair.topic().settings(found.replicas()).entrySet().stream()
                .filter(setting -> !found.settings().explicit().contains(setting.getKey())
                        || (setting.getKey().equals(TopicSpec.POLICY) && found.dropsRecordsOf(repair.topic())))
                .map(setting -> new AlterConfigOp(
                        new ConfigEntry(setting.getKey(), setting.getValue()), AlterConfigOp.OpType.SET))
                .toList();
        if (found.partitions() < repair.partitions()) {
            try {
                await(admin.createPartitions(Map.of(name, NewPartitions.increaseTo(repair.partitions())))
                        .all());
            } catch (InvalidPartitionsException anotherWasFirst) {
                return;
            }
        }
        if (!changes.isEmpty()) {
            await(admin.incrementalAlterConfigs(Map.of(new ConfigResource(ConfigResource.Type.TOPIC, name), changes))
                    .all());
        }
    }

    void deleteOffsets(String group, TopicAudit.DeleteOffsets offsets) {
        Set<TopicPartition> partitions = IntStream.range(0, offsets.partitions())
                .mapToObj(partition -> new TopicPartition(name(offsets.topic()), partition))
                .collect(Collectors.toSet());
        try {
            await(admin.deleteConsumerGroupOffsets(group, partitions).all());
        } catch (GroupIdNotFoundException noGroup) {
            // Then it has no offsets either.
        }
    }

    Inventory readInventory() {
        TopicPartition partition = new TopicPartition(name(TopicSpec.INVENTORY), 0);
        long end = Objects.requireNonNull(clients.endOffsets(List.of(partition)).get(partition));
        Map<String, byte[]> latest = new HashMap<>();
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        // Closing waits for the fetch that is under way, so that one must be short.
        try (Consumer<String, byte[]> consumer =
                clients.consumer(Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "10"))) {
            consumer.assign(List.of(partition));
            while (consumer.position(partition, PATIENCE) < end) {
                if (System.nanoTime() - deadline > 0) {
                    throw new TimeoutException(partition.topic() + " could not be read to its end");
                }
                for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
                    latest.compute(String.valueOf(record.key()), (key, earlier) -> record.value());
                }
            }
        }
        return Inventory.of(latest);
    }

    void writeInventory(List<TopicAudit.Note> notes) {
        Map<String, Object> settings = clients.settings();
        settings.put(ProducerConfig.ACKS_CONFIG, "all");
        settings.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, "false");
        settings.put(ProducerConfig.ENABLE_METRICS_PUSH_CONFIG, "false");
        settings.put(ProducerConfig.LINGER_MS_CONFIG, "5");
        settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, Long.toString(PATIENCE.toMillis()));
        settings.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, Long.toString(PATIENCE.toMillis()));
        settings.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Long.toString(2 * PATIENCE.toMillis()));
        try (Producer<String, byte[]> producer =
                new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer())) {
            // Fails once for all where the topic is missing.
            producer.partitionsFor(name(TopicSpec.INVENTORY));
            notes.stream()
                    .map(note -> producer.send(new ProducerRecord<>(
                            name(TopicSpec.INVENTORY),
                            0,
                            Inventory.keyOfTopic(note.topic().suffix()),
                            RecordJson.write(note.entry()))))
                    .toList()
                    .forEach(Futures::await);
        }
    }

    String name(TopicSpec topic) {
        return prefix + topic.suffix();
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
