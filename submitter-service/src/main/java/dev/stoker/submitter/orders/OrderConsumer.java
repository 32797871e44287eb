package dev.stoker.submitter.orders;

import dev.stoker.connectors.kafka.Publisher;
import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.connectors.work.WorkQueue;
import dev.stoker.events.Launch;
import dev.stoker.kafka.JitteredBackoff;
import dev.stoker.service.Daemons;
import dev.stoker.submitter.launch.LaunchStore;
import dev.stoker.submitter.launch.OrderTasks;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.WakeupException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * This replica's member of the submitters' consumer group, on a thread of its own. Each round it
 *
 * <ol>
 *   <li>polls, and hands the records to their {@link OrderPartition};
 *   <li>takes over newly assigned partitions: reads the launches, and starts reading at the beginning;
 *   <li>lets partitions that have reached their end start their tasks;
 *   <li>commits the {@link OrderCheckpoint}s, at once if a task asks for proof of {@link GroupMembership}, else now and then.
 * </ol>
 *
 * <p>A task wakes the poll to get its proof. That can cut short any call to the consumer, so every step can be repeated.
 * It is a plain consumer and not a channel because it needs the position, the commit's answer and its metadata.
 */
public final class OrderConsumer implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(OrderConsumer.class);
    private static final Duration IDLE_POLL = Duration.ofSeconds(1);
    private static final Duration BUSY_POLL = Duration.ofMillis(10);
    private static final Duration COMMIT_TIMEOUT = Duration.ofSeconds(5);

    private final OrderSource source;
    private final Publisher publisher;
    private final OrderPartition.Collaborators collaborators;
    private final Duration session;
    private final GroupMembership membership;
    private final Thread thread = Daemons.thread("orders", this::run);
    private final CountDownLatch closing = new CountDownLatch(1);
    private final Map<TopicPartition, OrderPartition> partitions = new ConcurrentHashMap<>();
    private final Set<TopicPartition> assignedNewly = new HashSet<>();
    private Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
    private long committedAt = System.nanoTime();
    private boolean joined;
    private volatile @Nullable Consumer<String, byte[]> polling;
    private volatile @Nullable String trouble = "not yet a member of the consumer group";
    private volatile long lag;

    public OrderConsumer(
            OrderSource source,
            RecordReader reader,
            Publisher publisher,
            OrderTasks tasks,
            WorkQueue<String> queue,
            Duration session) {
        this.source = source;
        this.publisher = publisher;
        this.collaborators = new OrderPartition.Collaborators(reader, tasks, queue);
        this.session = session;
        this.membership = new GroupMembership(session.dividedBy(3), System::nanoTime, this::wake);
    }

    public void start() {
        thread.start();
    }

    /** Why this replica is not at work, if it is not. Taking over a further partition is part of its work. */
    public Optional<String> trouble() {
        return Optional.ofNullable(trouble);
    }

    /** Offsets not yet read. */
    public long lag() {
        return lag;
    }

    /** Orders read and not yet carried out. */
    public int unfinished() {
        return partitions.values().stream().mapToInt(OrderPartition::unfinished).sum();
    }

    /** Commits and leaves the group, so that another replica takes over without waiting for the session to end. */
    @Override
    public void close() {
        closing.countDown();
        wake();
        try {
            thread.join(COMMIT_TIMEOUT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void wake() {
        Consumer<String, byte[]> consumer = polling;
        if (consumer != null) {
            consumer.wakeup();
        }
    }

    private void run() throws InterruptedException {
        JitteredBackoff backoff = JitteredBackoff.fixed(Duration.ofSeconds(1));
        Duration pause;
        do {
            pause = backoff.next();
            try {
                serve(source.newConsumer());
            } catch (FencedInstanceIdException e) {
                complain("Another submitter has this one's name: give each its own stoker.replica");
                pause = session;
            } catch (KafkaException e) {
                complain("Reading " + source.topic() + " has to wait: " + e.getMessage());
            } catch (RuntimeException e) {
                LOG.error("Reading the orders failed, and starts over", e);
                trouble = "reading the orders failed with " + e.getClass().getName();
            }
        } while (!closing.await(pause.toMillis(), TimeUnit.MILLISECONDS));
    }

    private void complain(String now) {
        if (!now.equals(trouble)) {
            LOG.warn(now);
        }
        trouble = now;
    }

    private void serve(Consumer<String, byte[]> consumer) {
        CloseOptions close = CloseOptions.timeout(Duration.ofSeconds(2));
        try {
            consumer.subscribe(List.of(source.topic()), new Assignments(consumer));
            while (closing.getCount() > 0 && !source.isOutdated()) {
                try {
                    round(consumer);
                } catch (WakeupException e) {
                    LOG.trace("A wakeup came after the poll that it was meant for");
                }
            }
            if (source.isOutdated()) {
                trouble = "the topics have changed, and are read again";
            } else {
                commit(consumer);
            }
        } finally {
            if (closing.getCount() == 0 || source.isOutdated()) {
                close = close.withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP);
            }
            drop(Set.copyOf(partitions.keySet()));
            assignedNewly.clear();
            joined = false;
            membership.answer(() -> false);
            consumer.close(close);
        }
    }

    private void round(Consumer<String, byte[]> consumer) {
        for (ConsumerRecord<String, byte[]> record : poll(consumer)) {
            OrderPartition partition = partitions.get(new TopicPartition(record.topic(), record.partition()));
            if (partition != null) {
                partition.accept(record);
            }
        }
        if (!assignedNewly.isEmpty()) {
            takeOver(consumer);
        }
        try {
            advance(consumer);
        } catch (RetriableException e) {
            LOG.debugf("No position yet: %s", e.getMessage());
        }
        if (membership.isAsked() || isCommitDue()) {
            membership.answer(() -> commit(consumer));
        }
    }

    private Iterable<ConsumerRecord<String, byte[]>> poll(Consumer<String, byte[]> consumer) {
        // Set before looking at who asks: whoever asks later then finds a poll to wake.
        polling = consumer;
        try {
            boolean busy =
                    !assignedNewly.isEmpty() || partitions.values().stream().anyMatch(OrderPartition::isBehind);
            return consumer.poll(membership.isAsked() ? Duration.ZERO : busy ? BUSY_POLL : IDLE_POLL);
        } catch (WakeupException e) {
            return List.of();
        } finally {
            polling = null;
        }
    }

    private void takeOver(Consumer<String, byte[]> consumer) {
        Map<TopicPartition, OffsetAndMetadata> checkpoints = consumer.committed(assignedNewly);
        Map<TopicPartition, Long> ends = source.endOffsets(assignedNewly);
        Collection<Launch> launches = source.launches();
        consumer.seekToBeginning(assignedNewly);
        for (TopicPartition assigned : assignedNewly) {
            long end = Objects.requireNonNull(ends.get(assigned));
            OrderCheckpoint checkpoint = OrderCheckpoint.read(checkpoints.get(assigned), end, source.topicId());
            partitions.put(
                    assigned,
                    new OrderPartition(
                            collaborators, membership, new LaunchStore(publisher, launches), checkpoint, end));
        }
        consumer.resume(assignedNewly);
        LOG.infof("Took over %s", assignedNewly);
        assignedNewly.clear();
    }

    private void advance(Consumer<String, byte[]> consumer) {
        long behind = 0;
        for (Map.Entry<TopicPartition, OrderPartition> held : partitions.entrySet()) {
            long position = consumer.position(held.getKey());
            long own = consumer.currentLag(held.getKey()).orElse(0);
            if (held.getValue().catchesUpAt(position)) {
                // An order or a launch that was not read must be one that does not exist, and not one that was lost.
                source.confirm();
            }
            held.getValue().reached(position, own);
            behind += own;
        }
        lag = behind;
        if (joined && partitions.values().stream().allMatch(OrderPartition::isCaughtUp)) {
            trouble = null;
        }
    }

    private boolean isCommitDue() {
        if (System.nanoTime() - committedAt < IDLE_POLL.toNanos()) {
            return false;
        }
        committedAt = System.nanoTime();
        return !checkpoints().equals(committed);
    }

    /** Whether the broker took the commit, and so still counts this replica as a member. */
    private boolean commit(Consumer<String, byte[]> consumer) {
        while (true) {
            try {
                Map<TopicPartition, OffsetAndMetadata> checkpoints = checkpoints();
                if (checkpoints.isEmpty()) {
                    return false;
                }
                consumer.commitSync(checkpoints, COMMIT_TIMEOUT);
                committed = checkpoints;
                committedAt = System.nanoTime();
                return true;
            } catch (WakeupException e) {
                LOG.trace("A wakeup came after the poll that it was meant for");
            } catch (CommitFailedException | RebalanceInProgressException | RetriableException e) {
                LOG.debugf("No commit: %s", e.getMessage());
                return false;
            }
        }
    }

    private Map<TopicPartition, OffsetAndMetadata> checkpoints() {
        Map<TopicPartition, OffsetAndMetadata> checkpoints = new HashMap<>();
        partitions.forEach((held, partition) -> {
            if (partition.isCaughtUp()) {
                checkpoints.put(held, partition.checkpoint().toCommit(source.topicId()));
            }
        });
        return checkpoints;
    }

    private void drop(Collection<TopicPartition> lost) {
        assignedNewly.removeAll(lost);
        lost.stream().map(partitions::remove).filter(Objects::nonNull).forEach(OrderPartition::release);
    }

    /** Called inside the poll, which a wakeup may end at any time, so it only takes notes. */
    private final class Assignments implements ConsumerRebalanceListener {
        private final Consumer<String, byte[]> consumer;

        Assignments(Consumer<String, byte[]> consumer) {
            this.consumer = consumer;
        }

        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
            joined = true;
            assignedNewly.addAll(assigned);
            consumer.pause(assigned);
            // Ends the poll, so that the takeover begins at once.
            consumer.wakeup();
        }

        @Override
        public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
            drop(revoked);
        }
    }
}
