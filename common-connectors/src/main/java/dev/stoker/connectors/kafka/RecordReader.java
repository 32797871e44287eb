package dev.stoker.connectors.kafka;

import dev.stoker.events.DeadLetter;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.events.UnreadableRecordException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Reads the values of consumed records. What cannot be read goes to the dead letters and stops nothing. */
@Singleton
public class RecordReader {
    private static final Logger LOG = Logger.getLogger(RecordReader.class);

    private final Publisher publisher;
    private final Clock clock;
    private final String service;
    private final Counter deadLetters;

    public RecordReader(
            Publisher publisher,
            Clock clock,
            MeterRegistry meters,
            @ConfigProperty(name = "quarkus.application.name") String service) {
        this.publisher = publisher;
        this.clock = clock;
        this.service = service;
        this.deadLetters = meters.counter("stoker.dead.letters");
    }

    /** Empty for a tombstone, a type other than the expected, and an unreadable value. */
    public <T extends TopicRecord> Optional<T> read(ConsumerRecord<String, byte[]> record, Class<T> expected) {
        if (record.value() == null) {
            return Optional.empty();
        }
        try {
            return RecordJson.read(record.value(), expected);
        } catch (UnreadableRecordException e) {
            reject(record, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    /** Sends a record that is of no use to the dead letters. */
    public void reject(ConsumerRecord<String, byte[]> record, String reason) {
        String origin = record.topic() + "-" + record.partition() + "@" + record.offset();
        LOG.warnf("Skipped the record at %s: %s", origin, reason);
        deadLetters.increment();
        DeadLetter letter = new DeadLetter(
                clock.instant(),
                service,
                record.topic(),
                record.partition(),
                record.offset(),
                record.key(),
                Math.max(0, record.serializedValueSize()),
                reason);
        var unused = publisher.publish(Topic.DEAD_LETTERS, origin, letter).exceptionally(failure -> {
            LOG.warnf("Could not write the dead letter for %s: %s", origin, failure.getMessage());
            return null;
        });
    }
}
