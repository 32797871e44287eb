package dev.stoker.service;

import dev.stoker.kafka.Causes;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupNotEmptyException;
import org.apache.kafka.common.errors.GroupSubscribedToTopicException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.RetriableException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Looks at the topics over one connection, and carries out the {@link TopicAudit}'s fixes. */
final class TopicProbe implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(TopicProbe.class);

    /**
     * @param topics by suffix
     * @param inventory absent where this service may not read it
     * @param replicas how many each topic should have
     */
    record Findings(
            Map<String, TopicState> topics, @Nullable Inventory inventory, short replicas) {

        Inventory inventoryOrEmpty() {
            return inventory == null ? Inventory.EMPTY : inventory;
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
    private final TopicAdmin admin;
    private @Nullable Findings last;

    TopicProbe(StokerConfig config, KafkaClients clients) {
        this.config = config;
        this.admin = new TopicAdmin(clients, config.topicPrefix());
    }

    /**
     * The inventory is read after the topics, so it is never the older of the two.
     *
     * @param thorough otherwise the brokers and the topics' settings are taken from the last look
     */
    Findings look(boolean thorough) {
        Findings before = last;
        short replicas = before == null || thorough ? replicas(admin.brokers()) : before.replicas();
        Map<String, TopicState> topics = admin.describe(before == null || thorough ? Map.of() : before.topics());
        Findings findings = new Findings(topics, inventory(topics.get(Inventory.SUFFIX), thorough), replicas);
        last = findings;
        return findings;
    }

    private short replicas(Collection<Node> brokers) {
        return config.replicationFactor().orElse((short) Math.min(TopicSpec.SAFE_REPLICAS, brokers.size()));
    }

    private @Nullable Inventory inventory(@Nullable TopicState topic, boolean thorough) {
        if (topic == null) {
            return Inventory.EMPTY;
        }
        Findings before = last;
        TopicState read = before == null ? null : before.topics().get(Inventory.SUFFIX);
        if (before != null && read != null && read.id().equals(topic.id())) {
            boolean unchanged = !topic.ends().containsKey(0)
                    || Objects.equals(read.ends().get(0), topic.ends().get(0));
            if (before.inventory() == null ? !thorough : unchanged) {
                return before.inventory();
            }
        }
        try {
            return admin.readInventory();
        } catch (AuthorizationException refused) {
            return null;
        }
    }

    boolean lacksLogCleaner() {
        return admin.brokers().stream()
                .findFirst()
                .filter(admin::lacksLogCleaner)
                .isPresent();
    }

    /** Returns the fault, with its cure, if Kafka refuses one. The notes are written only after all others. */
    Optional<String> apply(List<TopicAudit.Fix> fixes, short replicas) {
        Optional<String> fault = admin.create(only(TopicAudit.Create.class, fixes), replicas).entrySet().stream()
                .map(refusal -> explain(refusal.getKey(), refusal.getValue()))
                .sorted()
                .findFirst()
                .or(() -> only(TopicAudit.Repair.class, fixes).stream()
                        .flatMap(repair -> repair(repair).stream())
                        .findFirst())
                .or(() -> only(TopicAudit.DeleteOffsets.class, fixes).stream()
                        .flatMap(offsets -> deleteOffsets(offsets).stream())
                        .findFirst());
        List<TopicAudit.Note> notes = only(TopicAudit.Note.class, fixes);
        if (fault.isEmpty() && !notes.isEmpty()) {
            admin.writeInventory(notes);
            only(TopicAudit.Repair.class, fixes).stream()
                    .filter(repair -> !repair.required())
                    .map(TopicAudit.Repair::topic)
                    .forEach(topic -> LOG.warnf(
                            "The topic %s was deleted, and is made anew. %s", admin.name(topic), topic.cost()));
        }
        return fault;
    }

    private String explain(TopicSpec topic, ApiException refusal) {
        if (refusal instanceof RetriableException) {
            throw refusal;
        }
        String refused = "Kafka refuses to create the topic " + admin.name(topic) + " (" + Causes.root(refusal) + "). ";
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
        String name = admin.name(repair.topic());
        try {
            admin.repair(repair);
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

    private Optional<String> deleteOffsets(TopicAudit.DeleteOffsets offsets) {
        String group = config.topicPrefix() + "gc";
        String anew = "The topic " + admin.name(offsets.topic()) + " was made anew, and ";
        try {
            admin.deleteOffsets(group, offsets);
            return Optional.empty();
        } catch (RetriableException e) {
            throw e;
        } catch (GroupSubscribedToTopicException | GroupNotEmptyException inUse) {
            return Optional.of(anew + "gc waits until all its replicas have left the group " + group
                    + ". If this lasts, stop the replica that does not say so too.");
        } catch (ApiException refusal) {
            return Optional.of(anew + "gc cannot delete its offsets in the old one (" + Causes.root(refusal)
                    + "). Give it Delete on the group " + group + ".");
        }
    }

    private static <T> List<T> only(Class<T> type, List<TopicAudit.Fix> fixes) {
        return fixes.stream().filter(type::isInstance).map(type::cast).toList();
    }

    @Override
    public void close() {
        admin.close();
    }
}
