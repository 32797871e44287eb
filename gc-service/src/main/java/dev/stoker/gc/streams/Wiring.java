package dev.stoker.gc.streams;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.Topic;
import dev.stoker.gc.intake.RequestIntake;
import dev.stoker.gc.lifecycle.LifecycleSettings;
import dev.stoker.kafka.Partitions;
import dev.stoker.service.TopicView;
import java.time.Clock;

/** What the topology is made of. */
record Wiring(
        String topicPrefix,
        TopicView topics,
        LifecycleSettings settings,
        RequestIntake requests,
        GcMetrics metrics,
        Clock clock) {

    String name(Topic topic) {
        return topic.named(topicPrefix);
    }

    /** The partition that holds an application: the one that Kafka's default partitioner picks for its key. */
    int home(ApplicationKey key) {
        return Partitions.of(key.toString(), topics.partitions(Topic.REKEYED));
    }
}
