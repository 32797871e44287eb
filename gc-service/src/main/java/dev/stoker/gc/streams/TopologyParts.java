package dev.stoker.gc.streams;

import dev.stoker.engine.Engine;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Topic;
import dev.stoker.gc.metrics.GcMetrics;
import dev.stoker.kafka.Partitions;
import dev.stoker.service.topics.TopicView;
import java.time.Clock;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.function.Function;

/**
 * What the topology is made of.
 *
 * @param engines makes the engine for a partition that is taken over at that time
 * @param scans runs each {@link ApplicationScan}
 */
record TopologyParts(
        String topicPrefix,
        TopicView topics,
        Function<Instant, Engine> engines,
        GcMetrics metrics,
        Executor scans,
        Clock clock) {

    String name(Topic topic) {
        return topic.named(topicPrefix);
    }

    /** The partition that holds an object: the one that Kafka's default partitioner picks for its key. */
    int home(ObjectKey key) {
        return Partitions.of(key.toString(), partitions());
    }

    int partitions() {
        return topics.partitions(Topic.REKEYED);
    }
}
