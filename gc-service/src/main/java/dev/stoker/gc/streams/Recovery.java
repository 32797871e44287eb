package dev.stoker.gc.streams;

import dev.stoker.engine.Decision;
import dev.stoker.engine.Engine;
import dev.stoker.engine.Store;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.Topic;
import dev.stoker.kafka.KafkaNames;
import dev.stoker.service.topics.TopicInventory;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jboss.logging.Logger;

/**
 * Goes through one partition's state after topics were lost, and writes again what they held. It works in short rounds
 * between decisions. The last round tells the {@link TopicInventory}, in the same transaction, and that lets the other
 * services go on. A partition that moves before then starts over.
 *
 * <p>The recovery from a lost rekeyed topic makes objects agree with each other again. So it also follows the loss of the
 * receipts, which hold what they know of each other, and a restore, whose objects were saved at different moments.
 */
final class Recovery {
    private static final Logger LOG = Logger.getLogger(Recovery.class);
    private static final String TIMERS = KafkaNames.changelogOf(Timers.STORE);
    private static final String RECEIPTS = KafkaNames.changelogOf(Store.RECEIPTS.storeName());
    private static final String QUEUES = "/" + QueueStatus.KIND + "/";
    private static final Duration INTERVAL = Duration.ofMillis(10);
    private static final Duration BUDGET = Duration.ofMillis(200);
    private static final int BATCH = 20;

    /** Reports that are yet to be read tell of pods, and so of launches. This long without one means that none is left. */
    static final Duration QUIET = Duration.ofSeconds(2);

    private static final Duration LONGEST_WAIT = Duration.ofSeconds(15);

    private enum Phase {
        NEW,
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
    private final Set<Topic> lostTopics = EnumSet.noneOf(Topic.class);
    private final Instant began;
    private final Cancellable rounds;
    private Instant lastInput;
    private Phase phase = Phase.NEW;
    private String after = "";
    private boolean restored;

    Recovery(ProcessingContext context, TopologyParts parts, Engine engine, PartitionStores stores, Sinks sinks) {
        this.partition = context.taskId().partition();
        this.parts = parts;
        this.engine = engine;
        this.clock = parts.clock();
        this.stores = stores;
        this.sinks = sinks;
        this.lost = new TreeSet<>(parts.topics().unrecovered(partition));
        this.began = clock.instant();
        this.lastInput = began;
        this.rounds = context.schedule(INTERVAL, PunctuationType.WALL_CLOCK_TIME, time -> round());
    }

    void onInput() {
        if (phase == Phase.NEW) {
            begin();
        }
        if (phase == Phase.WAITING) {
            lastInput = clock.instant();
        }
    }

    void stop() {
        rounds.cancel();
    }

    /** Whether the partition's state comes from a backup, and has yet to be gone through. */
    boolean isRestored() {
        return stores.get(Store.RECEIPTS, KafkaNames.RESTORED_ENTRY) != null;
    }

    private void begin() {
        restored = isRestored();
        if (lost.isEmpty() && !restored) {
            phase = Phase.DONE;
            stop();
            return;
        }
        Arrays.stream(Topic.values())
                .filter(topic -> lost.contains(topic.named("")))
                .forEach(lostTopics::add);
        if (restored || lost.contains(RECEIPTS)) {
            lostTopics.add(Topic.REKEYED);
        }
        if (restored) {
            // A backup may hold an older status of one that was busy.
            lostTopics.addAll(List.of(Topic.SCHEDULES, Topic.QUEUES));
        }
        phase = Phase.WAITING;
        recoverQueues();
    }

    private void round() {
        if (phase == Phase.NEW) {
            begin();
        }
        if (phase == Phase.DONE || (phase == Phase.WAITING && !mayGoOn())) {
            return;
        }
        long deadline = System.nanoTime() + BUDGET.toNanos();
        do {
            phase = switch (phase) {
                case NEW, WAITING -> Phase.OBJECTS;
                case OBJECTS -> objects();
                case RECEIPTS -> receipts();
                case DONE -> Phase.DONE;
            };
        } while (phase != Phase.DONE && System.nanoTime() - deadline < 0);
        if (phase == Phase.DONE) {
            finish();
        }
    }

    private void finish() {
        stop();
        if (restored) {
            stores.put(Store.RECEIPTS, KafkaNames.RESTORED_ENTRY, null);
            LOG.infof("Partition %d has taken up its restored state", partition);
        }
        if (!lost.isEmpty()) {
            sinks.recovered(partition, parts.topics().recovery());
            LOG.infof("Partition %d has recovered from the loss of %s", partition, String.join(", ", lost));
        }
    }

    /** Before any input: until a queue has recovered, it could grant a place that it does not know to be taken. */
    private void recoverQueues() {
        stores.keys(Store.OBJECTS, QUEUES, "", Integer.MAX_VALUE).forEach(this::recover);
    }

    private boolean mayGoOn() {
        Instant now = clock.instant();
        return !lostTopics.contains(Topic.LAUNCHES)
                || !now.isBefore(lastInput.plus(QUIET))
                || !now.isBefore(began.plus(LONGEST_WAIT));
    }

    private Phase objects() {
        List<String> keys = stores.keys(Store.OBJECTS, "", after, BATCH);
        keys.stream().filter(key -> !key.startsWith(QUEUES)).forEach(this::recover);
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
            decision.messages().forEach(sinks::publishOrDrop);
        } catch (KafkaException storeFailure) {
            throw storeFailure;
        } catch (RuntimeException bug) {
            LOG.errorf(bug, "Could not recover %s", key);
        }
    }

    private Phase receipts() {
        List<String> keys = stores.keys(Store.RECEIPTS, "", after, BATCH);
        keys.forEach(stores::setReceiptTimer);
        after = keys.isEmpty() ? "" : keys.get(keys.size() - 1);
        return keys.isEmpty() ? Phase.DONE : Phase.RECEIPTS;
    }
}
