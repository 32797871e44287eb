package dev.stoker.gateway.testing;

import dev.stoker.connectors.kafka.TopicFollower;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.broker.Broker;
import io.quarkus.test.Mock;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Hands what a test appends straight to the topic's follower, so the read model has it when the call returns. */
@Mock
@Singleton
public class FakeBroker implements Broker {

    private static final int PARTITIONS = 3;

    private final Map<Topic, TopicFollower.Listener> listeners = new EnumMap<>(Topic.class);
    private final Map<Topic, CompletableFuture<Void>> held = new EnumMap<>(Topic.class);
    private final Map<Long, ConsumerRecord<String, byte[]>> logs = new HashMap<>();
    private long offset;
    private volatile String trouble;

    @Override
    public Optional<String> trouble() {
        return Optional.ofNullable(trouble);
    }

    @Override
    public Optional<Instant> troubleSince() {
        return trouble().map(why -> App.EPOCH);
    }

    /** Null ends it. */
    public void trouble(String now) {
        trouble = now;
    }

    @Override
    public String name(Topic topic) {
        return topic.named("stoker.");
    }

    @Override
    public String id(Topic topic) {
        return "id-of-" + name(topic);
    }

    @Override
    public CompletionStage<Boolean> deniesReading(Topic topic) {
        return CompletableFuture.completedStage(false);
    }

    /** A follower that begins with this topic has not caught up until the result is completed. */
    @Override
    public synchronized Optional<ConsumerRecord<String, byte[]>> read(Topic topic, int partition, long at) {
        return Optional.ofNullable(logs.get(at));
    }

    /** As retention does. */
    public synchronized void expireLogs() {
        logs.clear();
    }

    public CompletableFuture<Void> hold(Topic topic) {
        return held.computeIfAbsent(topic, absent -> new CompletableFuture<>());
    }

    @Override
    public synchronized Following follow(List<Topic> topics, TopicFollower.Listener listener) {
        topics.forEach(topic -> listeners.put(topic, listener));
        return new Following() {
            @Override
            public CompletionStage<Void> caughtUp() {
                return held.getOrDefault(topics.get(0), CompletableFuture.completedFuture(null));
            }

            @Override
            public CompletionStage<Void> catchUp() {
                return caughtUp();
            }

            @Override
            public long lag() {
                return 0;
            }

            @Override
            public void close() {
                topics.forEach(topic -> listeners.remove(topic, listener));
            }
        };
    }

    /** As after the loss of a topic. The follower has not caught up until the result is completed. */
    public synchronized CompletableFuture<Void> reset(Topic topic) {
        held.remove(topic);
        CompletableFuture<Void> readAgain = hold(topic);
        listeners.get(topic).onReset();
        return readAgain;
    }

    /** One batch. */
    public synchronized void statuses(ApplicationStatus... statuses) {
        List<ConsumerRecord<String, byte[]>> batch = new ArrayList<>();
        for (ApplicationStatus status : statuses) {
            batch.add(record(Topic.STATUS, status.key().toString(), RecordJson.write(status)));
        }
        deliver(Topic.STATUS, batch);
    }

    public void status(ObjectStatus status) {
        append(ServedKinds.of(status.key()).orElseThrow().statusTopic(), status.key(), status);
    }

    public synchronized void append(Topic topic, Object key, TopicRecord value) {
        deliver(topic, List.of(record(topic, key.toString(), RecordJson.write(value))));
    }

    public synchronized void tombstone(Topic topic, Object key) {
        deliver(topic, List.of(record(topic, key.toString(), null)));
    }

    public synchronized ConsumerRecord<String, byte[]> record(Topic topic, String key, byte[] value) {
        int partition = key == null ? 0 : Math.floorMod(key.hashCode(), PARTITIONS);
        return new ConsumerRecord<>(name(topic), partition, offset++, key, value);
    }

    public synchronized void deliver(Topic topic, List<ConsumerRecord<String, byte[]>> batch) {
        if (topic == Topic.LOGS) {
            batch.forEach(record -> logs.put(record.offset(), record));
        }
        listeners.get(topic).onRecords(batch);
    }
}
