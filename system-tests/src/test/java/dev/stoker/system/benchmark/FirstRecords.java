package dev.stoker.system.benchmark;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.Topic;
import dev.stoker.system.harness.Records;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/** Follows a topic from now on, and notes when the first committed record of each application can be read. */
final class FirstRecords implements AutoCloseable {
    private final BlockingQueue<Sighting> sightings = new LinkedBlockingQueue<>();
    private volatile boolean closed;

    record Sighting(ObjectKey key, Instant at) {}

    FirstRecords(Records records, Topic topic) {
        KafkaConsumer<String, byte[]> consumer = TopicWrites.consumer(records);
        consumer.assign(TopicWrites.partitions(consumer, records.name(topic)::equals));
        consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
        Thread thread = new Thread(() -> follow(consumer));
        thread.setDaemon(true);
        thread.start();
    }

    /** Waits for the next application. */
    Sighting next() {
        try {
            Sighting next = sightings.poll(5, TimeUnit.MINUTES);
            if (next == null) {
                throw new IllegalStateException("No record of a further application came");
            }
            return next;
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        closed = true;
    }

    private void follow(KafkaConsumer<String, byte[]> consumer) {
        Set<String> seen = new HashSet<>();
        try (consumer) {
            while (!closed) {
                var records = consumer.poll(Duration.ofSeconds(1));
                Instant now = Instant.now();
                for (var record : records) {
                    if (seen.add(record.key())) {
                        ObjectKey.parse(record.key()).ifPresent(key -> sightings.add(new Sighting(key, now)));
                    }
                }
            }
        }
    }
}
