package dev.stoker.connectors.kafka;

import dev.stoker.events.Topic;
import dev.stoker.kafka.JitteredBackoff;
import dev.stoker.service.Daemons;
import dev.stoker.service.KafkaClients;
import dev.stoker.service.topics.TopicGeneration;
import dev.stoker.service.topics.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Reads all partitions of some topics from their beginning, on a thread of its own, and goes on following them.
 *
 * <p>It is a plain consumer and not a channel because only a consumer's position tells when a topic has been read to
 * its end: commit markers take offsets but are never delivered.
 *
 * <p>When the topics' {@link TopicGeneration} ends, it has the listener forget all, and reads the next from its beginning.
 */
public final class TopicFollower implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(TopicFollower.class);
    private static final Duration POLL = Duration.ofMillis(500);
    private static final Duration CATCH_UP_POLL = Duration.ofMillis(20);

    /**
     * The broker answers a fetch as soon as it has a record, so a long wait only spares idle round trips. A position
     * that the broker does not have is not reset in silence, since what was read before it may be gone.
     */
    private static final Map<String, String> SETTINGS =
            Map.of("max.poll.records", "2000", "fetch.max.wait.ms", "3000", "auto.offset.reset", "none");

    /** Called on the follower's thread. A batch that throws is handed in again, so handling must be repeatable. */
    public interface Listener {
        void onRecords(List<ConsumerRecord<String, byte[]>> batch);

        /** All that was handed in is void. {@link #caughtUp} tells when the topics have been read again. */
        default void onReset() {}
    }

    private final KafkaClients clients;
    private final Topics topics;
    private final List<Topic> followed;
    private final Listener listener;
    private final Thread thread;
    private final JitteredBackoff backoff = JitteredBackoff.fixed(Duration.ofMillis(500));
    private final Map<TopicPartition, Long> handled = new HashMap<>();
    private final Queue<CompletableFuture<Void>> asked = new ConcurrentLinkedQueue<>();
    private final Map<CompletableFuture<Void>, Map<TopicPartition, Long>> goals = new HashMap<>();
    private volatile CompletableFuture<Void> caughtUp = catchUp();
    private volatile @Nullable Consumer<String, byte[]> reading;
    private volatile long lag;

    private TopicFollower(KafkaClients clients, Topics topics, List<Topic> followed, Listener listener) {
        this.clients = clients;
        this.topics = topics;
        this.followed = followed;
        this.listener = listener;
        this.thread = Daemons.thread("follow-" + topics.name(followed.get(0)), this::run);
    }

    /** Returns at once; reading begins when the topics can be used. */
    public static TopicFollower start(KafkaClients clients, Topics topics, List<Topic> followed, Listener listener) {
        TopicFollower follower = new TopicFollower(clients, topics, followed, listener);
        follower.thread.start();
        return follower;
    }

    /** Completes once the listener has had every record that was there at the start, or at the last reset. */
    public CompletableFuture<Void> caughtUp() {
        return caughtUp;
    }

    /** Completes once the listener has had every record that was committed before this call. */
    public CompletableFuture<Void> catchUp() {
        CompletableFuture<Void> reached = new CompletableFuture<>();
        asked.add(reached);
        return reached;
    }

    /** How many offsets the listener is behind, as of the last fetch. */
    public long lag() {
        return lag;
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private void run() throws InterruptedException {
        try {
            while (true) {
                TopicGeneration generation = topics.generation().get();
                generation.ended().thenRun(this::wake);
                while (!generation.isOver()) {
                    attempt(generation, () -> read(generation));
                }
                asked.addAll(goals.keySet());
                goals.clear();
                handled.clear();
                if (caughtUp.isDone()) {
                    caughtUp = catchUp();
                }
                while (!attempt(generation, listener::onReset)) {
                    backoff.sleep();
                }
            }
        } catch (InterruptException | ExecutionException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private void wake() {
        Consumer<String, byte[]> consumer = reading;
        if (consumer != null) {
            consumer.wakeup();
        }
    }

    /** Whether the work went through. */
    private boolean attempt(TopicGeneration generation, Runnable work) throws InterruptedException {
        try {
            work.run();
            return true;
        } catch (InterruptException e) {
            throw e;
        } catch (KafkaException e) {
            if (!generation.isOver()) {
                LOG.warnf("Reading %s has to wait: %s", names(), e.getMessage());
            }
        } catch (RuntimeException e) {
            LOG.errorf(e, "Handling records of %s failed, and is tried again", names());
        }
        if (!generation.isOver()) {
            backoff.sleep();
        }
        return false;
    }

    private List<String> names() {
        return followed.stream().map(topics::name).toList();
    }

    private void read(TopicGeneration generation) {
        Consumer<String, byte[]> consumer = clients.consumer(SETTINGS);
        reading = consumer;
        try {
            follow(consumer, generation);
        } catch (OffsetOutOfRangeException e) {
            generation.disprove("Kafka no longer has the place that was read last in " + e.partitions());
            generation.confirm();
        } finally {
            reading = null;
            // A consumer that is closed on an interrupted thread logs errors.
            boolean closing = Thread.interrupted();
            consumer.close(CloseOptions.timeout(Duration.ZERO));
            if (closing) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void follow(Consumer<String, byte[]> consumer, TopicGeneration generation) {
        consumer.assign(followed.stream()
                .flatMap(topic -> generation.topicPartitions(topic, topics.name(topic)).stream())
                .toList());
        consumer.seekToBeginning(consumer.assignment());
        handled.forEach(consumer::seek);
        while (!generation.isOver()) {
            setGoals(consumer);
            List<ConsumerRecord<String, byte[]>> batch = new ArrayList<>();
            consumer.poll(goals.isEmpty() ? POLL : CATCH_UP_POLL).forEach(batch::add);
            if (!batch.isEmpty()) {
                listener.onRecords(batch);
                batch.forEach(record ->
                        handled.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1));
            }
            List<CompletableFuture<Void>> reached = goals.entrySet().stream()
                    .filter(goal -> hasReached(consumer, goal.getValue()))
                    .map(Map.Entry::getKey)
                    .toList();
            if (!reached.isEmpty()) {
                // A topic that was made anew a moment ago is read to its end in no time.
                generation.confirm();
                reached.forEach(goal -> goal.complete(null));
            }
            goals.keySet().removeIf(CompletableFuture::isDone);
            lag = lagOf(consumer);
        }
    }

    private void setGoals(Consumer<String, byte[]> consumer) {
        int waiting = asked.size();
        if (waiting > 0) {
            Map<TopicPartition, Long> ends = clients.endOffsets(consumer.assignment());
            for (int i = 0; i < waiting; i++) {
                goals.put(asked.remove(), ends);
            }
        }
    }

    private static boolean hasReached(Consumer<String, byte[]> consumer, Map<TopicPartition, Long> ends) {
        return ends.entrySet().stream().allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
    }

    private static long lagOf(Consumer<String, byte[]> consumer) {
        return consumer.assignment().stream()
                .mapToLong(partition -> consumer.currentLag(partition).orElse(0))
                .sum();
    }
}
