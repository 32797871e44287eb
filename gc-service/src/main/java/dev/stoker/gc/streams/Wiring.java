package dev.stoker.gc.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.Topic;
import dev.stoker.gc.intake.RequestIntake;
import dev.stoker.gc.lifecycle.LifecycleSettings;
import java.time.Clock;
import org.apache.kafka.common.utils.Utils;

/**
 * What the topology is made of.
 *
 * @param partitions of the rekeyed topic, over which the applications are spread
 */
record Wiring(
        String topicPrefix,
        int partitions,
        LifecycleSettings settings,
        RequestIntake requests,
        GcMetrics metrics,
        Clock clock) {

    String name(Topic topic) {
        return topic.named(topicPrefix);
    }

    /** The partition that holds an application: the one that Kafka's default partitioner picks for its key. */
    int home(ApplicationKey key) {
        return Utils.toPositive(Utils.murmur2(key.toString().getBytes(UTF_8))) % partitions;
    }
}
