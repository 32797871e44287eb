package dev.stoker.service.topics;

import static dev.stoker.kafka.Futures.await;

import dev.stoker.events.RecordJson;
import dev.stoker.kafka.Causes;
import dev.stoker.kafka.Futures;
import dev.stoker.kafka.KafkaNames;
import dev.stoker.service.KafkaClients;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.GroupNotEmptyException;
import org.apache.kafka.common.errors.GroupSubscribedToTopicException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jboss.logging.Logger;

/**
 * Carries out the {@link TopicAudit}'s fixes. A refusal that only an administrator can cure is returned as a message
 * with the cure. Any other failure is a {@link KafkaException}.
 */
final class TopicFixer {
    private static final Logger LOG = Logger.getLogger(TopicFixer.class);

    private final Admin admin;
    private final KafkaClients clients;
    private final String prefix;

    TopicFixer(Admin admin, KafkaClients clients, String prefix) {
        this.admin = admin;
        this.clients = clients;
        this.prefix = prefix;
    }

    /** Stops at the first refusal. The inventory is written only after all other fixes. */
    Optional<String> apply(List<TopicAudit.Fix> fixes, short replicas) {
        Optional<String> fault = create(only(TopicAudit.Create.class, fixes), replicas)
                .or(() -> only(TopicAudit.Repair.class, fixes).stream()
                        .flatMap(repair -> repair(repair).stream())
                        .findFirst())
                .or(() -> only(TopicAudit.DeleteOffsets.class, fixes).stream()
                        .flatMap(offsets -> deleteOffsets(offsets).stream())
                        .findFirst());
        List<TopicAudit.AddToInventory> additions = only(TopicAudit.AddToInventory.class, fixes);
        if (fault.isEmpty() && !additions.isEmpty()) {
            writeInventory(additions);
            only(TopicAudit.Repair.class, fixes).stream()
                    .filter(repair -> !repair.required())
                    .map(TopicAudit.Repair::topic)
                    .forEach(topic ->
                            LOG.warnf("The topic %s was deleted, and is made anew. %s", name(topic), topic.cost()));
        }
        return fault;
    }

    private Optional<String> create(List<TopicAudit.Create> topics, short replicas) {
        Map<String, KafkaFuture<Void>> answers = admin.createTopics(topics.stream()
                        .map(create -> new NewTopic(name(create.topic()), create.partitions(), replicas)
                                .configs(create.topic().settings(replicas)))
                        .toList())
                .values();
        List<String> refusals = new ArrayList<>();
        for (TopicAudit.Create create : topics) {
            try {
                await(Objects.requireNonNull(answers.get(name(create.topic()))));
            } catch (TopicExistsException anotherWasFirst) {
                // The next look checks what it made.
            } catch (ApiException refusal) {
                refusals.add(explain(create.topic(), refusal));
            }
        }
        return refusals.stream().sorted().findFirst();
    }

    private String explain(TopicSpec topic, ApiException refusal) {
        if (refusal instanceof RetriableException) {
            throw refusal;
        }
        String refused = "Kafka refuses to create the topic " + name(topic) + " (" + Causes.root(refusal) + "). ";
        if (refusal instanceof InvalidReplicationFactorException) {
            return refused + "Start more brokers, or lower stoker.replication-factor.";
        }
        boolean settings = refusal instanceof InvalidConfigurationException
                || refusal instanceof PolicyViolationException
                || refusal instanceof InvalidRequestException;
        if (settings && topic.isCompacted()) {
            return refused + "Stoker needs a broker with log compaction. If this one has it, create the topic with"
                    + " cleanup.policy=compact and settings that it allows.";
        }
        return refused + "Let this service do so, or create it with cleanup.policy=" + topic.policy() + ".";
    }

    private Optional<String> repair(TopicAudit.Repair repair) {
        String name = name(repair.topic());
        try {
            alter(repair);
        } catch (RetriableException e) {
            throw e;
        } catch (ApiException refusal) {
            if (repair.required()) {
                return Optional.of(("The topic %s was made anew with %d partitions and cleanup.policy=%s, and gc cannot"
                                + " change that (%s). Give it %d partitions with kafka-topics.sh --alter, and run: %s")
                        .formatted(
                                name,
                                repair.found().partitions(),
                                repair.found().policy(),
                                Causes.root(refusal),
                                repair.partitions(),
                                TopicAudit.setPolicy(name, repair.topic())));
            }
            LOG.debugf("%s keeps its settings: %s", name, Causes.root(refusal));
        }
        return Optional.empty();
    }

    /** Gives a topic that the broker or a tool has made its partitions, its policy, and the settings that nobody chose. */
    private void alter(TopicAudit.Repair repair) {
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

    private Optional<String> deleteOffsets(TopicAudit.DeleteOffsets offsets) {
        String group = prefix + KafkaNames.GC_GROUP;
        String anew = "The topic " + name(offsets.topic()) + " was made anew, and ";
        Set<TopicPartition> partitions = IntStream.range(0, offsets.partitions())
                .mapToObj(partition -> new TopicPartition(name(offsets.topic()), partition))
                .collect(Collectors.toSet());
        try {
            await(admin.deleteConsumerGroupOffsets(group, partitions).all());
        } catch (GroupIdNotFoundException noGroup) {
            // Then it has no offsets either.
        } catch (RetriableException e) {
            throw e;
        } catch (GroupSubscribedToTopicException | GroupNotEmptyException inUse) {
            return Optional.of(anew + "gc waits until all its replicas have left the group " + group
                    + ". If this lasts, stop the replica that does not say so too.");
        } catch (ApiException refusal) {
            return Optional.of(anew + "gc cannot delete its offsets in the old one (" + Causes.root(refusal)
                    + "). Give it Delete on the group " + group + ".");
        }
        return Optional.empty();
    }

    private void writeInventory(List<TopicAudit.AddToInventory> additions) {
        try (Producer<String, byte[]> producer = clients.producer(Map.of(
                ProducerConfig.ACKS_CONFIG, "all",
                ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, "false",
                ProducerConfig.LINGER_MS_CONFIG, "5",
                ProducerConfig.MAX_BLOCK_MS_CONFIG, "5000",
                ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, "5000",
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, "10000"))) {
            // Fails once for all where the topic is missing.
            producer.partitionsFor(name(TopicSpec.INVENTORY));
            additions.stream()
                    .map(addition -> producer.send(new ProducerRecord<>(
                            name(TopicSpec.INVENTORY),
                            0,
                            TopicInventory.keyOfTopic(addition.topic().suffix()),
                            RecordJson.write(addition.entry()))))
                    .toList()
                    .forEach(Futures::await);
        }
    }

    private String name(TopicSpec topic) {
        return prefix + topic.suffix();
    }

    private static <T> List<T> only(Class<T> type, List<TopicAudit.Fix> fixes) {
        return fixes.stream().filter(type::isInstance).map(type::cast).toList();
    }
}
