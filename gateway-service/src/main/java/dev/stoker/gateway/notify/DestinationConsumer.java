package dev.stoker.gateway.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.events.Notification;
import dev.stoker.events.Topic;
import dev.stoker.kafka.Causes;
import dev.stoker.kafka.JitteredBackoff;
import dev.stoker.service.KafkaClients;
import dev.stoker.service.topics.TopicGeneration;
import dev.stoker.service.topics.Topics;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/**
 * Takes one destination's notifications from the events topic, in a consumer group and on a thread of its own. So a destination
 * that is down holds up only its own, which wait in Kafka. The gateway's replicas share the partitions.
 *
 * <p>The offset is committed right after each delivery. Only a fault between the two repeats a message.
 */
final class DestinationConsumer {
    private static final Logger LOG = Logger.getLogger(DestinationConsumer.class);

    private static final Duration POLL = Duration.ofMillis(250);
    private static final Duration COMMIT_TIMEOUT = Duration.ofSeconds(10);

    /** How often the place among other records is committed. */
    private static final Duration COMMIT_INTERVAL = Duration.ofSeconds(30);

    /** Far below the time after which Kafka takes a consumer that does not poll for dead. */
    private static final Duration BATCH_TIME = Duration.ofSeconds(5);

    private static final byte[] OPENING = "{\"type\":\"Notification\",".getBytes(UTF_8);

    private final String destination;
    private final String group;
    private final DeliveryPolicy policy;
    private final KafkaClients clients;
    private final Topics topics;
    private final RecordReader reader;
    private final JitteredBackoff backoff = JitteredBackoff.doubling(Duration.ofSeconds(1), Duration.ofMinutes(1));
    private volatile boolean stopping;

    DestinationConsumer(
            String destination,
            String group,
            DeliveryPolicy policy,
            KafkaClients clients,
            Topics topics,
            RecordReader reader) {
        this.destination = destination;
        this.group = group;
        this.policy = policy;
        this.clients = clients;
        this.topics = topics;
        this.reader = reader;
    }

    /** {@link #run} returns once the delivery that is under way has been committed. */
    void stop() {
        stopping = true;
    }

    void run() throws InterruptedException {
        while (!stopping) {
            TopicGeneration generation = topics.generation()
                    .completeOnTimeout(null, POLL.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
            if (generation != null) {
                try {
                    consume(generation);
                } catch (KafkaException e) {
                    LOG.warnf("Notifications to the destination %s wait for Kafka: %s", destination, Causes.root(e));
                    backoff.sleep();
                } catch (RuntimeException e) {
                    LOG.errorf(e, "Notifying the destination %s failed, and is tried again", destination);
                    backoff.sleep();
                }
            }
        }
    }

    private void consume(TopicGeneration generation) throws InterruptedException {
        Consumer<String, byte[]> consumer = clients.consumer(
                Map.of("group.id", group, "session.timeout.ms", "10000", "heartbeat.interval.ms", "1000"));
        try {
            consumer.subscribe(List.of(topics.name(Topic.EVENTS)));
            long committedAt = System.nanoTime();
            while (!stopping && !generation.isOver()) {
                if (policy.isWaiting()) {
                    consumer.pause(consumer.assignment());
                } else {
                    consumer.resume(consumer.paused());
                }
                handle(consumer, consumer.poll(POLL));
                if (System.nanoTime() - committedAt > COMMIT_INTERVAL.toNanos()) {
                    consumer.commitSync(COMMIT_TIMEOUT);
                    committedAt = System.nanoTime();
                    backoff.reset();
                }
            }
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
        }
    }

    /** Leaves each partition's position at the first notification that is not done with. */
    private void handle(Consumer<String, byte[]> consumer, ConsumerRecords<String, byte[]> records)
            throws InterruptedException {
        long began = System.nanoTime();
        for (TopicPartition partition : records.partitions()) {
            for (ConsumerRecord<String, byte[]> record : records.records(partition)) {
                Notification notification = own(record).orElse(null);
                if (notification == null) {
                    continue;
                }
                boolean later = stopping || policy.isWaiting() || System.nanoTime() - began > BATCH_TIME.toNanos();
                if (later || !policy.settle(notification)) {
                    consumer.seek(partition, record.offset());
                    break;
                }
                consumer.commitSync(Map.of(partition, new OffsetAndMetadata(record.offset() + 1)), COMMIT_TIMEOUT);
            }
        }
    }

    private Optional<Notification> own(ConsumerRecord<String, byte[]> record) {
        byte[] value = record.value();
        if (value == null
                || value.length < OPENING.length
                || !Arrays.equals(value, 0, OPENING.length, OPENING, 0, OPENING.length)) {
            return Optional.empty();
        }
        return reader.read(record, Notification.class)
                .filter(notification -> notification.destination().equals(destination));
    }
}
