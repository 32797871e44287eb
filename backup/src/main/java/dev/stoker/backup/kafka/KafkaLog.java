package dev.stoker.backup.kafka;

import static dev.stoker.kafka.Futures.await;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import dev.stoker.backup.cut.Log;
import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.kafka.KafkaNames;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TimeoutException;

/** An installation's topics on a real Kafka, as they were when this was made. */
public final class KafkaLog implements Log {
    private static final Duration POLL = Duration.ofMillis(10);

    /** Longer than the broker takes to abort the transaction of a killed service. */
    private static final Duration STALL = Duration.ofSeconds(60);

    private static final int END_TIMEOUT_MILLIS = 5000;
    private static final int END_TRIES = 6;

    private final Clients clients;
    private final Map<StateTopic, TopicDescription> topics;

    KafkaLog(Clients clients, Collection<StateTopic> present) {
        this.clients = clients;
        this.topics = describe(present);
    }

    /** Fails unless all topics are there. */
    public static KafkaLog ofWholeState(Clients clients) {
        String prefix = clients.prefix();
        Set<String> names = clients.topicNames();
        if (names.contains(Target.marker(prefix))) {
            throw refused("A restore to the topics " + clients.kafka() + " has not finished. Run it again first.");
        }
        List<StateTopic> missing = Arrays.stream(StateTopic.values())
                .filter(topic -> !names.contains(topic.named(prefix)))
                .toList();
        if (missing.size() == StateTopic.values().length) {
            String sign = StateTopic.APPLICATION_STORE.named("");
            List<String> others = names.stream()
                    .filter(name -> name.endsWith(sign))
                    .map(name -> '"' + name.substring(0, name.length() - sign.length()) + '"')
                    .sorted()
                    .limit(10)
                    .toList();
            throw refused("There are no topics of Stoker's named " + clients.kafka() + ". "
                    + (others.isEmpty()
                            ? "Check --bootstrap-server, --topic-prefix and this user's right to read them."
                            : "Give --topic-prefix one that is there: " + String.join(", ", others)));
        }
        if (!missing.stream().allMatch(StateTopic::isOfLaterRelease)) {
            throw refused("These topics are missing, or this user may not read them: "
                    + missing.stream().map(topic -> topic.named(prefix)).collect(joining(", ")) + ". "
                    + (missing.stream().anyMatch(StateTopic::isChangelog)
                            ? "If gc has never run, there is nothing to save. If a changelog was deleted, keep your earlier backup."
                            : "Let the services make it again, and then repeat the backup."));
        }
        return new KafkaLog(
                clients,
                Arrays.stream(StateTopic.values())
                        .filter(topic -> !missing.contains(topic))
                        .toList());
    }

    /** Offsets mean nothing in a topic that was made anew, and new partitions were not read. */
    public void requireUnchanged() {
        describe(topics.keySet()).forEach((topic, now) -> {
            TopicDescription before = Objects.requireNonNull(topics.get(topic));
            if (!now.topicId().equals(before.topicId())
                    || now.partitions().size() != before.partitions().size()) {
                throw refused("The topic " + now.name() + " was replaced or got partitions meanwhile. Try again.");
            }
        });
    }

    @Override
    public Map<Partition, Long> ends(StateTopic... wanted) {
        List<Partition> partitions = partitions(wanted);
        var offsets = listEnds(partitions.stream().collect(toMap(this::named, partition -> OffsetSpec.latest())));
        Map<Partition, Long> ends = new LinkedHashMap<>();
        partitions.forEach(partition -> ends.put(
                partition, Objects.requireNonNull(offsets.get(named(partition))).offset()));
        return ends;
    }

    @Override
    public Map<Partition, Long> consumed() {
        Map<TopicPartition, OffsetAndMetadata> committed = await(clients.admin()
                .listConsumerGroupOffsets(clients.prefix() + KafkaNames.GC_GROUP)
                .partitionsToOffsetAndMetadata());
        Map<Partition, Long> consumed = new HashMap<>();
        ends(StateTopic.SUBMIT, StateTopic.REKEYED, StateTopic.DRIVER_STATUS).forEach((partition, end) -> {
            OffsetAndMetadata offset = committed.get(named(partition));
            // One beyond the end is that of an earlier topic of this name.
            if (offset != null && offset.offset() <= end) {
                consumed.put(partition, offset.offset());
            }
        });
        return consumed;
    }

    @Override
    public void read(Map<Partition, Long> from, Map<Partition, Long> to, Reader reader) {
        Map<TopicPartition, Partition> open = to.keySet().stream()
                .filter(partition -> from.getOrDefault(partition, 0L) < to.getOrDefault(partition, 0L))
                .collect(toMap(this::named, partition -> partition));
        if (open.isEmpty()) {
            return;
        }
        Consumer<String, byte[]> consumer = clients.consumer();
        consumer.assign(open.keySet());
        consumer.resume(open.keySet());
        open.forEach((named, partition) -> consumer.seek(named, from.getOrDefault(partition, 0L)));
        long progressAt = System.nanoTime();
        long progress = -1;
        while (!open.isEmpty()) {
            for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
                Partition partition = open.get(new TopicPartition(record.topic(), record.partition()));
                if (partition != null && record.offset() < to.getOrDefault(partition, 0L)) {
                    Entry entry = new Entry(partition.topic(), record.key(), record.value(), record.timestamp());
                    reader.accept(entry, partition, record.offset());
                }
            }
            List<TopicPartition> done = open.keySet().stream()
                    .filter(named -> consumer.position(named) >= to.getOrDefault(open.get(named), 0L))
                    .toList();
            consumer.pause(done);
            done.forEach(open::remove);
            long positions =
                    open.keySet().stream().mapToLong(consumer::position).sum();
            if (positions != progress) {
                progress = positions;
                progressAt = System.nanoTime();
            } else if (!open.isEmpty() && System.nanoTime() - progressAt > STALL.toNanos()) {
                throw new CommandException(
                        Exit.UNAVAILABLE,
                        "Nothing could be read from " + open.keySet().iterator().next() + " for " + STALL.toSeconds()
                                + " s. Its broker is down, or a transaction hangs there: see kafka-transactions.sh find-hanging.");
            }
        }
    }

    Set<Uuid> topicIds() {
        return topics.values().stream().map(TopicDescription::topicId).collect(toSet());
    }

    /** The admin client waits for a leader that has died until the call's time is up, and only then looks for the next. */
    private Map<TopicPartition, ListOffsetsResultInfo> listEnds(Map<TopicPartition, OffsetSpec> wanted) {
        for (int tries = 1; ; tries++) {
            try {
                return await(clients.admin()
                        .listOffsets(wanted, new ListOffsetsOptions().timeoutMs(END_TIMEOUT_MILLIS))
                        .all());
            } catch (TimeoutException e) {
                if (tries == END_TRIES) {
                    throw e;
                }
            }
        }
    }

    private List<Partition> partitions(StateTopic... wanted) {
        return Arrays.stream(wanted)
                .filter(topic -> !topic.isOfLaterRelease() || topics.containsKey(topic))
                .flatMap(topic -> IntStream.range(
                                0,
                                Objects.requireNonNull(topics.get(topic))
                                        .partitions()
                                        .size())
                        .mapToObj(number -> new Partition(topic, number)))
                .toList();
    }

    private TopicPartition named(Partition partition) {
        return new TopicPartition(partition.topic().named(clients.prefix()), partition.number());
    }

    private Map<StateTopic, TopicDescription> describe(Collection<StateTopic> wanted) {
        String prefix = clients.prefix();
        Map<String, TopicDescription> byName = await(clients.admin()
                .describeTopics(
                        wanted.stream().map(topic -> topic.named(prefix)).toList())
                .allTopicNames());
        Map<StateTopic, TopicDescription> described = new EnumMap<>(StateTopic.class);
        wanted.forEach(topic -> described.put(topic, Objects.requireNonNull(byName.get(topic.named(prefix)))));
        return described;
    }

    static CommandException refused(String sentence) {
        return new CommandException(Exit.REFUSED, sentence);
    }
}
