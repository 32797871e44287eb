package dev.stoker.connectors.kafka;

import dev.stoker.events.Topic;
import dev.stoker.service.KafkaClients;
import dev.stoker.service.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jboss.logging.Logger;

/**
 * Reads all partitions of some topics from their beginning, on a thread of its own, and goes on following them.
 *
 * <p>It is a plain consumer and not a channel because only a consumer's position tells when a topic has been read to
 * its end: commit markers take offsets but are never delivered.
 */
public final class TopicFollower implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(TopicFollower.class);
    private static final Duration POLL = Duration.ofMillis(500);
    private static final Duration CATCH_UP_POLL = Duration.ofMillis(20);
    private static final Duration PARTITION_REFRESH = Duration.ofSeconds(30);

    /** The broker answers a fetch as soon as it has a record, so a long wait only spares idle round trips. */
    private static final Map<String, String> SETTINGS = Map.of("max.poll.records", "2000", "fetch.max.wait.ms", "3000");

    /** Called on the follower's thread. A batch that throws is handed in again, so handling must be repeatable. */
    public interface Listener {
        void onRecords(List<ConsumerRecord<String, byte[]>> batch);
    }

    private final KafkaClients clients;
    private final List<String> names;
    private final Listener listener;
    private final Thread thread;
    private final CountDownLatch topicsExist = new CountDownLatch(1);
    private final CompletableFuture<Void> caughtUp = new CompletableFuture<>();
    private final Map<TopicPartition, Long> handled = new HashMap<>();
    private final Queue<CompletableFuture<Void>> asked = new ConcurrentLinkedQueue<>(List.of(caughtUp));
    private final Map<CompletableFuture<Void>, Map<TopicPartition, Long>> goals = new HashMap<>();
    private volatile long lag;

    private TopicFollower(KafkaClients clients, List<String> names, Listener listener) {
        this.clients = clients;
        this.names = names;
        this.listener = listener;
        this.thread = new Thread(this::run, "follow-" + names.get(0));
    }

    /** Returns at once; reading begins when the topics exist. */
    public static TopicFollower start(KafkaClients clients, Topics topics, List<Topic> followed, Listener listener) {
        TopicFollower follower =
                new TopicFollower(clients, followed.stream().map(topics::name).toList(), listener);
        topics.created().thenRun(follower.topicsExist::countDown);
        follower.thread.setDaemon(true);
        follower.thread.start();
        return follower;
    }

    /** Completes once the listener has had every record that was there at the start. */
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

    private void run() {
        try {
            topicsExist.await();
            while (true) {
                try (Consumer<String, byte[]> consumer = clients.consumer(SETTINGS)) {
                    followUntilClosed(consumer);
                    return;
                } catch (InterruptException e) {
                    return;
                } catch (KafkaException e) {
                    LOG.warnf("Reading %s has to wait: %s", names, e.getMessage());
                } catch (RuntimeException e) {
                    LOG.errorf(e, "Handling records of %s failed, and is tried again", names);
                }
                Thread.sleep(POLL.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Clears the interrupt, since a consumer that is closed on an interrupted thread logs errors. */
    private void followUntilClosed(Consumer<String, byte[]> consumer) {
        try {
            follow(consumer);
        } catch (InterruptException e) {
            Thread.interrupted();
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private void follow(Consumer<String, byte[]> consumer) {
        assignAll(consumer);
        long refreshed = System.nanoTime();
        while (true) {
            setGoals(consumer);
            List<ConsumerRecord<String, byte[]>> batch = new ArrayList<>();
            consumer.poll(goals.isEmpty() ? POLL : CATCH_UP_POLL).forEach(batch::add);
            if (!batch.isEmpty()) {
                listener.onRecords(batch);
                batch.forEach(record ->
                        handled.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1));
            }
            goals.forEach((reached, ends) -> {
                if (hasReached(consumer, ends)) {
                    reached.complete(null);
                }
            });
            goals.keySet().removeIf(CompletableFuture::isDone);
            if (System.nanoTime() - refreshed > PARTITION_REFRESH.toNanos()) {
                assignAll(consumer);
                refreshed = System.nanoTime();
            }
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

    private void assignAll(Consumer<String, byte[]> consumer) {
        Set<TopicPartition> all = new HashSet<>();
        for (String name : names) {
            if (!all.addAll(consumer.partitionsFor(name).stream()
                    .map(info -> new TopicPartition(name, info.partition()))
                    .toList())) {
                throw new KafkaException("the topic " + name + " is not there yet");
            }
        }
        Set<TopicPartition> known = Set.copyOf(consumer.assignment());
        consumer.assign(all);
        handled.forEach((partition, offset) -> {
            if (all.contains(partition) && !known.contains(partition)) {
                consumer.seek(partition, offset);
            }
        });
    }
}
