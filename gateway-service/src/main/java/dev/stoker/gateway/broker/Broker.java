package dev.stoker.gateway.broker;

import dev.stoker.connectors.kafka.TopicFollower;
import dev.stoker.events.Topic;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Whether Kafka is there, and its topics from their beginning. */
public interface Broker {

    /** Why Kafka cannot be used now, if it cannot. */
    Optional<String> trouble();

    /** While there is trouble: when Kafka was last found usable. */
    Optional<Instant> troubleSince();

    String name(Topic topic);

    /** Kafka's id of the topic, which is another once it has been made anew. It blocks until the topics can be used. */
    String id(Topic topic);

    /** Whether Kafka's ACLs forbid the gateway to read this topic. False where Kafka gives no answer. */
    CompletionStage<Boolean> deniesReading(Topic topic);

    /** Returns at once. The listener is called on one thread, until the service stops or it is closed. */
    Following follow(List<Topic> topics, TopicFollower.Listener listener);

    /** The record at that place, unless retention has removed it. It blocks, and throws a KafkaException without Kafka. */
    Optional<ConsumerRecord<String, byte[]>> read(Topic topic, int partition, long offset);

    /** How far a listener has come. */
    interface Following {
        /** Completes, between two batches, once it has had all that was there at the start, or at its last reset. */
        CompletionStage<Void> caughtUp();

        /** Completes once it has had all that was committed before this call. */
        CompletionStage<Void> catchUp();

        /** How many offsets it is behind. */
        long lag();

        /** Interrupts the listener's thread. */
        void close();
    }
}
