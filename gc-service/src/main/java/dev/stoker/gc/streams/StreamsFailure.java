package dev.stoker.gc.streams;

import dev.stoker.kafka.Causes;
import dev.stoker.service.topics.TopicView;
import org.apache.kafka.common.KafkaException;

/** Why a Kafka Streams client died, which decides how loudly that is logged. */
enum StreamsFailure {
    /** Streams fails in many ways when a topic goes, and gc itself interrupts a commit that is under way. */
    TOPICS_CHANGED,
    KAFKA,
    UNEXPECTED;

    /**
     * @param changeSeen whether the probe has already seen the topics change, which is often later than the failure
     * @param stopping a process that is stopping does not wait for another probe
     */
    static StreamsFailure of(Throwable failure, TopicView topics, boolean changeSeen, boolean stopping) {
        if (changeSeen || (!stopping && !confirmed(topics))) {
            return TOPICS_CHANGED;
        }
        return Causes.innermost(failure) instanceof KafkaException ? KAFKA : UNEXPECTED;
    }

    private static boolean confirmed(TopicView topics) {
        try {
            topics.confirm();
            return true;
        } catch (KafkaException changed) {
            return false;
        }
    }
}
