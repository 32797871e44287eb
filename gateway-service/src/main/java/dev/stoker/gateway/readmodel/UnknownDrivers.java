package dev.stoker.gateway.readmodel;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.DriverOrder.UnknownDriver;
import dev.stoker.events.Topic;
import dev.stoker.gateway.broker.Broker;
import dev.stoker.gateway.problem.ProblemException;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The driver pods of which Kafka has no record, as gc lists them on the drivers topic. */
@Singleton
public class UnknownDrivers implements DriverFeed.Listener {
    private final RecordReader reader;
    private final String topic;
    private final Map<String, UnknownDriver> drivers = new ConcurrentHashMap<>();
    private volatile boolean caughtUp;

    UnknownDrivers(RecordReader reader, Broker broker) {
        this.reader = reader;
        this.topic = broker.name(Topic.DRIVERS);
    }

    void start(@Observes StartupEvent event, DriverFeed feed, MeterRegistry meters) {
        feed.subscribe(this);
        for (boolean ended : List.of(false, true)) {
            Gauge.builder("stoker.unknown.drivers", () -> count(ended))
                    .description("Driver pods of which Kafka has no record; every gateway replica counts all of them")
                    .tag("state", ended ? "ended" : "live")
                    .register(meters);
        }
    }

    public boolean isCaughtUp() {
        return caughtUp;
    }

    /** Live ones first, and then by name. Throws a 503 until the topic has been read. */
    public List<UnknownDriver> all() {
        if (!caughtUp) {
            throw ProblemException.rebuilding();
        }
        return drivers.values().stream()
                .sorted(Comparator.comparing(UnknownDrivers::hasEnded).thenComparing(UnknownDriver::key))
                .toList();
    }

    @Override
    public void onRecords(List<ConsumerRecord<String, byte[]>> batch) {
        for (ConsumerRecord<String, byte[]> record : batch) {
            String key = record.key();
            // An application's own order, which may be large, is passed over unread.
            if (record.topic().equals(topic)
                    && key != null
                    && ApplicationKey.parse(key).isEmpty()) {
                reader.read(record, UnknownDriver.class)
                        .ifPresentOrElse(driver -> drivers.put(key, driver), () -> drivers.remove(key));
            }
        }
    }

    @Override
    public void onReset() {
        caughtUp = false;
        drivers.clear();
    }

    @Override
    public void onCaughtUp() {
        caughtUp = true;
    }

    private double count(boolean ended) {
        return caughtUp
                ? (double) drivers.values().stream()
                        .filter(driver -> hasEnded(driver) == ended)
                        .count()
                : Double.NaN;
    }

    private static boolean hasEnded(UnknownDriver driver) {
        return driver.reason() != null;
    }
}
