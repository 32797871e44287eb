package dev.stoker.watcher;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.connectors.kafka.TopicFollower;
import dev.stoker.events.Launch;
import dev.stoker.events.Topic;
import dev.stoker.service.KafkaClients;
import dev.stoker.service.topics.Topics;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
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
        TopicFollower started =
                TopicFollower.start(clients, topics, List.of(Topic.LAUNCHES), new LaunchListener(listener));
        follower = started;
        meters.gauge("stoker.lag.records", started, TopicFollower::lag);
        return started.caughtUp();
    }

    @Override
    public CompletableFuture<Void> catchUp() {
        return Objects.requireNonNull(follower).catchUp();
    }

    /** A launch stays active until the new topic proves to lack it, so that the end of its pod is remembered meanwhile. */
    private final class LaunchListener implements TopicFollower.Listener {
        private final Listener listener;
        private final Set<String> active = new HashSet<>();
        private final Set<String> unconfirmed = new HashSet<>();

        LaunchListener(Listener listener) {
            this.listener = listener;
        }

        @Override
        public void onRecords(List<ConsumerRecord<String, byte[]>> batch) {
            for (ConsumerRecord<String, byte[]> record : batch) {
                String key = String.valueOf(record.key());
                if (record.value() == null) {
                    erase(key);
                }
                reader.read(record, Launch.class).ifPresent(launch -> {
                    active.add(key);
                    unconfirmed.remove(key);
                    listener.onLaunch(key, launch);
                });
            }
        }

        @Override
        public void onReset() {
            unconfirmed.addAll(active);
            var unused = catchUp().thenRun(() -> {
                List.copyOf(unconfirmed).forEach(this::erase);
                listener.onRecovered();
            });
        }

        private void erase(String key) {
            active.remove(key);
            unconfirmed.remove(key);
            listener.onLaunch(key, null);
        }
    }

    @PreDestroy
    void stop() {
        if (follower != null) {
            follower.close();
        }
    }
}
