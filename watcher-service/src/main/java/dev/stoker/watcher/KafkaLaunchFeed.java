package dev.stoker.watcher;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.connectors.kafka.TopicFollower;
import dev.stoker.events.Launch;
import dev.stoker.events.Topic;
import dev.stoker.service.KafkaClients;
import dev.stoker.service.Topics;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Follows the launches topic in Kafka. */
@Singleton
class KafkaLaunchFeed implements LaunchFeed {
    private final KafkaClients clients;
    private final Topics topics;
    private final RecordReader reader;
    private final MeterRegistry meters;
    private volatile @Nullable TopicFollower follower;

    KafkaLaunchFeed(KafkaClients clients, Topics topics, RecordReader reader, MeterRegistry meters) {
        this.clients = clients;
        this.topics = topics;
        this.reader = reader;
        this.meters = meters;
    }

    @Override
    public CompletableFuture<Void> follow(Listener listener) {
        TopicFollower started = TopicFollower.start(
                clients, topics, List.of(Topic.LAUNCHES), batch -> batch.forEach(record -> read(record, listener)));
        follower = started;
        meters.gauge("stoker.lag.records", started, TopicFollower::lag);
        return started.caughtUp();
    }

    @Override
    public CompletableFuture<Void> catchUp() {
        return Objects.requireNonNull(follower).catchUp();
    }

    private void read(ConsumerRecord<String, byte[]> record, Listener listener) {
        String key = String.valueOf(record.key());
        if (record.value() == null) {
            listener.onLaunch(key, null);
        }
        reader.read(record, Launch.class).ifPresent(launch -> listener.onLaunch(key, launch));
    }

    @PreDestroy
    void stop() {
        if (follower != null) {
            follower.close();
        }
    }
}
