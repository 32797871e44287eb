package dev.stoker.gc.streams;

import dev.stoker.engine.Decision;
import dev.stoker.engine.Engine;
import dev.stoker.engine.Store;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Topic;
import dev.stoker.kafka.KafkaNames;
import dev.stoker.service.topics.TopicInventory;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Goes through one partition's state after topics were lost, and writes again what they held. It works in short rounds
 * between decisions. The last round tells the {@link TopicInventory}, in the same transaction, and that lets the other
 * services go on. A partition that moves before then starts over.
 */
final class Recovery {
    private static final Logger LOG = Logger.getLogger(Recovery.class);
    private static final String TIMERS = KafkaNames.changelogOf(Timers.STORE);
    private static final Duration INTERVAL = Duration.ofMillis(10);
    private static final Duration BUDGET = Duration.ofMillis(200);
    private static final int BATCH = 20;

    /** Reports that are yet to be read tell of pods, and so of launches. This long without one means that none is left. */
    static final Duration QUIET = Duration.ofSeconds(2);

    private static final Duration LONGEST_WAIT = Duration.ofSeconds(15);

    private enum Phase {
        WAITING,
        OBJECTS,
        RECEIPTS,
        DONE
    }

    private final int partition;
    private final TopologyParts parts;
    private final Engine engine;
    private final Clock clock;
    private final PartitionStores stores;
    private final Sinks sinks;
    private final Set<String> lost;
    private final Set<Topic> lostTopics;
    private final Instant began;
    private final @Nullable Cancellable rounds;
    private Instant lastInput;
    private Phase phase = Phase.WAITING;
    private String after = "";

    Recovery(ProcessingContext context, TopologyParts parts, Engine engine, PartitionStores stores, Sinks sinks) {
        this.partition = context.taskId().partition();
        this.parts = parts;
        this.engine = engine;
        this.clock = parts.clock();
        this.stores = stores;
        this.sinks = sinks;
        this.lost = new TreeSet<>(parts.topics().unrecovered(partition));
        this.lostTopics = Arrays.stream(Topic.values())
                .filter(topic -> lost.contains(topic.named("")))
                .collect(Collectors.toUnmodifiableSet());
        this.began = clock.instant();
        this.lastInput = began;
        this.rounds =
                lost.isEmpty() ? null : context.schedule(INTERVAL, PunctuationType.WALL_CLOCK_TIME, time -> round());
    }

    void onInput() {
        if (rounds != null && phase == Phase.WAITING) {
            lastInput = clock.instant();
        }
    }

    void stop() {
        if (rounds != null) {
            rounds.cancel();
        }
    }

    private void round() {
        if (phase == Phase.WAITING && !mayBegin()) {
            return;
        }
        long deadline = System.nanoTime() + BUDGET.toNanos();
        do {
            phase = switch (phase) {
                case WAITING -> Phase.OBJECTS;
                case OBJECTS -> objects();
                case RECEIPTS -> receipts();
                case DONE -> Phase.DONE;
            };
        } while (phase != Phase.DONE && System.nanoTime() - deadline < 0);
        if (phase == Phase.DONE) {
            stop();
            sinks.recovered(partition, parts.topics().recovery());
            LOG.infof("Partition %d has recovered from the loss of %s", partition, String.join(", ", lost));
        }
    }

    private boolean mayBegin() {
        Instant now = clock.instant();
        return !lostTopics.contains(Topic.LAUNCHES)
                || !now.isBefore(lastInput.plus(QUIET))
                || !now.isBefore(began.plus(LONGEST_WAIT));
    }

    private Phase objects() {
        List<String> keys = stores.keysAfter(Store.OBJECTS, after, BATCH);
        keys.forEach(this::recover);
        after = keys.isEmpty() ? "" : keys.get(keys.size() - 1);
        return !keys.isEmpty() ? Phase.OBJECTS : lost.contains(TIMERS) ? Phase.RECEIPTS : Phase.DONE;
    }

    /** One object that cannot be read must not keep all others from coming back. */
    private void recover(String key) {
        try {
            Decision decision = engine.recover(
                    stores, ObjectKey.parse(key).orElseThrow(), lostTopics, lost.contains(TIMERS), clock.instant());
            stores.save(decision, parts.topics().maxStoredBytes());
            decision.outputs().forEach(output -> sinks.publishOrDrop(output.topic(), output.key(), output.value()));
            decision.messages()
                    .forEach(message ->
                            sinks.publishOrDrop(Topic.REKEYED, message.key().toString(), message));
        } catch (KafkaException storeFailure) {
            throw storeFailure;
        } catch (RuntimeException bug) {
            LOG.errorf(bug, "Could not recover %s", key);
        }
    }

    private Phase receipts() {
        List<String> keys = stores.keysAfter(Store.RECEIPTS, after, BATCH);
        keys.forEach(stores::setReceiptTimer);
        after = keys.isEmpty() ? "" : keys.get(keys.size() - 1);
        return keys.isEmpty() ? Phase.DONE : Phase.RECEIPTS;
    }
}
