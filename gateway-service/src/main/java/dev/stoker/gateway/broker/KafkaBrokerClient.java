package dev.stoker.gateway.broker;

import dev.stoker.connectors.kafka.TopicFollower;
import dev.stoker.events.Topic;
import dev.stoker.kafka.Causes;
import dev.stoker.kafka.Futures;
import dev.stoker.service.KafkaClients;
import dev.stoker.service.topics.Topics;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsResult;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;

/** The {@link Broker} that talks to Kafka. */
@Singleton
class KafkaBrokerClient implements Broker {

    private static final Duration READ_TIMEOUT = Duration.ofSeconds(10);

    /** A broker sends a fetch's first batch whatever its size. Closing waits for the fetch that is under way. */
    private static final Map<String, String> ONE_RECORD =
            Map.of("auto.offset.reset", "none", "max.partition.fetch.bytes", "1", "fetch.max.wait.ms", "10");

    private final KafkaClients clients;
    private final Topics topics;
    private final List<TopicFollower> followers = new CopyOnWriteArrayList<>();
    private final ReadWriteLock handling = new ReentrantReadWriteLock();
    private volatile boolean stopped;

    KafkaBrokerClient(KafkaClients clients, Topics topics) {
        this.clients = clients;
        this.topics = topics;
    }

    @Override
    public Optional<String> trouble() {
        return topics.trouble();
    }

    @Override
    public Optional<Instant> troubleSince() {
        return topics.troubleSince();
    }

    @Override
    public String name(Topic topic) {
        return topics.name(topic);
    }

    @Override
    public String id(Topic topic) {
        return topics.generation().join().id(topic);
    }

    @Override
    public Following follow(List<Topic> followed, TopicFollower.Listener listener) {
        TopicFollower follower = TopicFollower.start(clients, topics, followed, new TopicFollower.Listener() {
            @Override
            public void onRecords(List<ConsumerRecord<String, byte[]>> batch) {
                unlessStopped(() -> listener.onRecords(batch));
            }

            @Override
            public void onReset() {
                unlessStopped(listener::onReset);
            }
        });
        followers.add(follower);
        return new Following() {
            @Override
            public CompletionStage<Void> caughtUp() {
                return follower.caughtUp();
            }

            @Override
            public CompletionStage<Void> catchUp() {
                return follower.catchUp();
            }

            @Override
            public long lag() {
                return follower.lag();
            }

            @Override
            public void close() {
                followers.remove(follower);
                follower.close();
            }
        };
    }

    @Override
    public Optional<ConsumerRecord<String, byte[]>> read(Topic topic, int partition, long offset) {
        TopicPartition place = new TopicPartition(name(topic), partition);
        try (Consumer<String, byte[]> consumer = clients.consumer(ONE_RECORD)) {
            consumer.assign(List.of(place));
            consumer.seek(place, offset);
            return Optional.of(consumer.poll(READ_TIMEOUT).records(place).stream()
                    .findFirst()
                    .orElseThrow(() -> new TimeoutException("no answer from " + place)));
        } catch (OffsetOutOfRangeException expired) {
            return Optional.empty();
        }
    }

    @Override
    public CompletionStage<Boolean> deniesReading(Topic topic) {
        return CompletableFuture.supplyAsync(
                () -> lacksRead(name(topic)), work -> new Thread(work, "topic-rights").start());
    }

    private boolean lacksRead(String name) {
        try (Admin admin = clients.admin()) {
            DescribeTopicsResult described =
                    admin.describeTopics(List.of(name), new DescribeTopicsOptions().includeAuthorizedOperations(true));
            return Futures.await(described.allTopicNames()).values().stream()
                    .map(TopicDescription::authorizedOperations)
                    .anyMatch(allowed -> allowed != null && !allowed.contains(AclOperation.READ));
        } catch (KafkaException e) {
            return Causes.include(e, TopicAuthorizationException.class);
        }
    }

    private void unlessStopped(Runnable work) {
        Lock shared = handling.readLock();
        shared.lock();
        try {
            if (!stopped) {
                work.run();
            }
        } finally {
            shared.unlock();
        }
    }

    /** Closing a follower interrupts it, and an interrupt in the middle of a write would close H2's file. */
    void stop(@Observes ShutdownEvent event) {
        Lock exclusive = handling.writeLock();
        exclusive.lock();
        try {
            stopped = true;
            followers.forEach(TopicFollower::close);
        } finally {
            exclusive.unlock();
        }
    }
}
