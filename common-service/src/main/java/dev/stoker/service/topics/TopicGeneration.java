package dev.stoker.service.topics;

import dev.stoker.events.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * The topics for as long as they stay the same ones. Offsets, and all that was read, hold within one generation only:
 * when it ends, every reader drops what it has and starts over in the next.
 *
 * <p>A probe notices the end seconds late. So whoever is about to conclude from what it has read that something does
 * not exist calls {@link #confirm} first. A topic never gets an old id back, so all that was read before a successful
 * confirmation came from this generation.
 */
public final class TopicGeneration implements TopicView {
    private static final Duration CONFIRM_LIMIT = Duration.ofSeconds(30);

    /** Keeps a very short {@code delete.retention.ms} from ending a generation at every probe. */
    private static final Duration SHORTEST_ABSENCE = Duration.ofSeconds(12);

    private final Map<String, TopicState> topics;
    private final Supplier<CompletableFuture<Void>> probe;
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private final Map<TopicPartition, Long> ends = new ConcurrentHashMap<>();
    private volatile TopicInventory inventory;
    private volatile @Nullable String disproof;
    private Instant seenAt;

    /**
     * @param topics those that this service depends on, by suffix
     * @param probe has the topics looked at, and completes once a look that began after the call has had its answer
     */
    TopicGeneration(
            Map<String, TopicState> topics,
            TopicInventory inventory,
            Instant now,
            Supplier<CompletableFuture<Void>> probe) {
        this.topics = topics;
        this.inventory = inventory;
        this.seenAt = now;
        this.probe = probe;
        topics.forEach((suffix, state) ->
                state.ends().forEach((partition, end) -> ends.put(new TopicPartition(suffix, partition), end)));
    }

    public boolean isOver() {
        return ended.isDone();
    }

    public CompletionStage<Void> ended() {
        return ended.minimalCompletionStage();
    }

    @Override
    public void confirm() {
        try {
            if (!isOver()) {
                probe.get().get(CONFIRM_LIMIT.toMillis(), TimeUnit.MILLISECONDS);
            }
        } catch (ExecutionException | TimeoutException e) {
            throw new KafkaException("Kafka has not confirmed that the topics are the same");
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
        if (isOver()) {
            throw new KafkaException("the topics have changed");
        }
    }

    /** Has the next probe, which begins at once, end the generation. A reader can know more than a probe has seen. */
    public void disprove(String why) {
        disproof = why;
        var unused = probe.get();
    }

    @Override
    public String id(Topic topic) {
        return state(topic).id();
    }

    @Override
    public boolean endsBefore(Topic topic, int partition, long offset) {
        return ends.getOrDefault(new TopicPartition(topic.named(""), partition), Long.MAX_VALUE) <= offset;
    }

    @Override
    public int partitions(Topic topic) {
        return state(topic).partitions();
    }

    /** @param name the topic's, with the prefix */
    public List<TopicPartition> topicPartitions(Topic topic, String name) {
        return IntStream.range(0, partitions(topic))
                .mapToObj(partition -> new TopicPartition(name, partition))
                .toList();
    }

    public int replicas(Topic topic) {
        return state(topic).replicas();
    }

    @Override
    public int maxRecordBytes(Topic topic) {
        return Math.min(Topic.MAX_RECORD_BYTES, state(topic).maxRecordBytes());
    }

    @Override
    public int maxStoredBytes() {
        return TopicSpec.ALL.stream()
                .filter(TopicSpec::isChangelog)
                .map(topic -> topics.get(topic.suffix()))
                .filter(Objects::nonNull)
                .mapToInt(TopicState::maxRecordBytes)
                .reduce(Topic.MAX_RECORD_BYTES, Math::min);
    }

    /**
     * A replica's {@code group.instance.id}. A static member that comes back under its name gets its last assignment,
     * even the empty one from while a topic was missing, so the name changes with the topics.
     */
    public String memberName(String replica) {
        String ids = topics.entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(topic -> topic.getValue().id())
                .collect(Collectors.joining());
        return replica + "-" + Integer.toHexString(ids.hashCode());
    }

    @Override
    public Set<String> unrecovered(int partition) {
        return inventory.unpublished(partition);
    }

    @Override
    public TopicInventory.Published recovery() {
        return inventory.complete();
    }

    /** Takes in a later look at the topics, and says why the generation cannot go on, if it cannot. */
    Optional<String> contradiction(String prefix, Map<String, TopicState> found, TopicInventory latest, Instant now) {
        for (Map.Entry<String, TopicState> topic : topics.entrySet()) {
            Optional<String> change = change(topic.getKey(), topic.getValue(), found, now);
            if (change.isPresent()) {
                return change.map(what -> prefix + topic.getKey() + " " + what);
            }
        }
        seenAt = now;
        inventory = latest;
        return Optional.ofNullable(disproof);
    }

    private Optional<String> change(String suffix, TopicState before, Map<String, TopicState> found, Instant now) {
        TopicState after = found.get(suffix);
        if (after == null || !after.id().equals(before.id())) {
            return Optional.of("is not the same topic any more");
        }
        if (after.partitions() != before.partitions() || after.maxRecordBytes() != before.maxRecordBytes()) {
            return Optional.of("has other partitions or another max.message.bytes");
        }
        for (Map.Entry<Integer, Long> end : after.ends().entrySet()) {
            Long earlier = ends.put(new TopicPartition(suffix, end.getKey()), end.getValue());
            if (earlier != null && earlier > end.getValue()) {
                return Optional.of("ends earlier than it did, so Kafka has lost records or is an older copy");
            }
        }
        Duration absence = Duration.between(seenAt, now);
        return absence.compareTo(SHORTEST_ABSENCE) > 0
                        && absence.compareTo(after.tombstoneLifetime().dividedBy(2)) > 0
                ? Optional.of("was out of reach for so long that Kafka may have dropped tombstones")
                : Optional.empty();
    }

    void end() {
        ended.complete(null);
    }

    private TopicState state(Topic topic) {
        return Objects.requireNonNull(topics.get(topic.named("")));
    }
}
