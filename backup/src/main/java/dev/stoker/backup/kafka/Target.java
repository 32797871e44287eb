package dev.stoker.backup.kafka;

import static dev.stoker.backup.kafka.KafkaLog.refused;
import static dev.stoker.kafka.Futures.await;

import dev.stoker.backup.topics.StateTopic;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.events.Topic;
import dev.stoker.kafka.KafkaNames;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/**
 * The Kafka that a backup is loaded into.
 *
 * <p>A marker topic is made before anything is changed, and deleted after the last record is written. The services do
 * not act while it exists, and a restore that finds it takes all under the prefix for the remains of an earlier try.
 */
public final class Target {
    private static final int SAFE_REPLICAS = 3;
    private static final List<String> SERVICES_WITH_GROUPS = List.of(KafkaNames.GC_GROUP, KafkaNames.SUBMITTER_GROUP);

    /** gc's record of which topics are its own. Without it, gc takes those that it finds. */
    private static final String INVENTORY = "gc-topics";

    /** Longer than a killed service stays in its group. */
    private static final Duration LEAVING = Duration.ofSeconds(15);

    private static final Duration SPREADING = Duration.ofSeconds(60);

    /** The rest holds only what the services have seen of pods, or follows from these. */
    private static final List<StateTopic> TELLING = List.of(
            StateTopic.APPLICATION_STORE,
            StateTopic.RECEIPT_STORE,
            StateTopic.STATUS,
            StateTopic.SUBMIT,
            StateTopic.EVENTS);

    private final Clients clients;
    private final Admin admin;
    private final String prefix;
    private final Consumer<String> progress;

    public Target(Clients clients, Consumer<String> progress) {
        this.clients = clients;
        this.admin = clients.admin();
        this.prefix = clients.prefix();
        this.progress = progress;
    }

    static String marker(String prefix) {
        return prefix + KafkaNames.RESTORING_TOPIC;
    }

    /** The replication factor to use. */
    public int replicas(@Nullable Integer wanted) {
        int brokers = await(admin.describeCluster().nodes()).size();
        if (wanted != null && wanted > brokers) {
            throw CommandException.invalid(
                    "--replication-factor is " + wanted + ", but the number of brokers that are up is " + brokers
                            + ". Start more, or ask for fewer replicas.");
        }
        return wanted == null ? Math.min(SAFE_REPLICAS, brokers) : wanted;
    }

    /** Fails if there is state, or a service that would act on half of the new one. It changes nothing. */
    public void requireVacant() {
        boolean unfinished = clients.topicNames().contains(marker(prefix));
        if (!unfinished) {
            requireNoState();
        }
        if (!running().isEmpty()) {
            progress.accept(
                    "Waiting " + LEAVING.toSeconds() + " s for services that were just stopped to leave Kafka.");
            if (!within(LEAVING, () -> running().isEmpty())) {
                throw refused("The topics " + clients.kafka() + " are in use by " + String.join(" and ", running())
                        + ". Stop all four services, and run this again. Running drivers do not notice.");
            }
            if (!unfinished) {
                requireNoState();
            }
        }
    }

    /** Marks the restore as begun, and replaces the topics and groups under the prefix by empty ones. */
    public KafkaLog begin(int partitions, int replicas) {
        Set<String> existing = clients.topicNames();
        if (existing.contains(marker(prefix))) {
            progress.accept("An earlier restore has not finished. What it wrote is replaced.");
        } else {
            await(admin.createTopics(List.of(new NewTopic(marker(prefix), 1, (short) replicas)))
                    .all());
        }
        Map<String, Map<String, String>> topics = topics(replicas);
        List<String> old = Stream.concat(Stream.of(prefix + INVENTORY), topics.keySet().stream())
                .filter(existing::contains)
                .toList();
        Set<Uuid> oldIds = new KafkaLog(clients, present(List.of(StateTopic.values()), existing)).topicIds();
        await(admin.deleteTopics(old).all());
        admin.deleteConsumerGroups(groups()).deletedGroups().values().forEach(Target::awaitUnlessNoGroup);
        try {
            await(admin.createTopics(topics.entrySet().stream()
                            .map(topic -> new NewTopic(topic.getKey(), partitions, (short) replicas)
                                    .configs(topic.getValue()))
                            .toList())
                    .all());
        } catch (TopicExistsException e) {
            throw refused("Something else has just made one of the topics " + clients.kafka()
                    + ". Stop all four services and every client of the topics, and run this again.");
        }
        KafkaLog[] made = new KafkaLog[1];
        if (!within(SPREADING, () -> (made[0] = newTopics(oldIds)) != null)) {
            throw new TimeoutException("the new topics did not appear on every broker");
        }
        return made[0];
    }

    /** Lets the services in. */
    public void finish() {
        await(admin.deleteTopics(List.of(marker(prefix))).all());
    }

    /** Brokers learn of new topics one by one, and until then answer for the deleted ones, or for none. */
    private @Nullable KafkaLog newTopics(Set<Uuid> oldIds) {
        try {
            KafkaLog log = new KafkaLog(clients, List.of(StateTopic.values()));
            boolean fresh = Collections.disjoint(log.topicIds(), oldIds)
                    && log.ends(StateTopic.values()).values().stream().allMatch(end -> end == 0);
            return fresh ? log : null;
        } catch (UnknownTopicOrPartitionException e) {
            return null;
        }
    }

    private void requireNoState() {
        List<StateTopic> present = present(TELLING, clients.topicNames());
        KafkaLog log = new KafkaLog(clients, present);
        for (StateTopic topic : present) {
            log.read(Map.of(), log.ends(topic), (entry, partition, offset) -> {
                if (entry.value() != null && !topic.isBookkeeping(entry.key())) {
                    throw refused("Kafka at " + clients.kafka().address() + " already holds state of Stoker's, in "
                            + topic.named(prefix) + ". Restore with another --topic-prefix. Or, to give that state up,"
                            + " stop the services and delete its topics first, as docs/backup.md shows.");
                }
            });
        }
    }

    private List<StateTopic> present(List<StateTopic> topics, Set<String> existing) {
        return topics.stream()
                .filter(topic -> existing.contains(topic.named(prefix)))
                .toList();
    }

    private List<String> running() {
        var described = admin.describeConsumerGroups(groups()).describedGroups();
        return SERVICES_WITH_GROUPS.stream()
                .filter(service -> {
                    try {
                        var group = described.get(prefix + service);
                        return group != null && !await(group).members().isEmpty();
                    } catch (GroupIdNotFoundException e) {
                        return false;
                    }
                })
                .toList();
    }

    private Collection<String> groups() {
        return SERVICES_WITH_GROUPS.stream().map(service -> prefix + service).toList();
    }

    /** All of an installation's topics, with the settings that the services would give them. */
    private Map<String, Map<String, String>> topics(int replicas) {
        Map<String, Map<String, String>> topics = new TreeMap<>();
        Stream.concat(
                        Arrays.stream(Topic.values()).map(topic -> Map.entry(topic.named(prefix), topic.settings())),
                        Arrays.stream(StateTopic.values())
                                .map(topic -> Map.entry(topic.named(prefix), topic.settings())))
                .forEach(topic -> {
                    Map<String, String> settings = new HashMap<>(topic.getValue());
                    settings.put("min.insync.replicas", replicas >= SAFE_REPLICAS ? "2" : "1");
                    settings.put("message.timestamp.type", "CreateTime");
                    topics.put(topic.getKey(), settings);
                });
        return topics;
    }

    private static void awaitUnlessNoGroup(Future<Void> deletion) {
        try {
            await(deletion);
        } catch (GroupIdNotFoundException e) {
            // No service has run here.
        }
    }

    private static boolean within(Duration limit, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > limit.toNanos()) {
                return false;
            }
            Clients.pause();
        }
        return true;
    }
}
