package dev.stoker.gateway.logs;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.Topic;
import dev.stoker.gateway.broker.Broker;
import dev.stoker.gateway.readmodel.Applications;
import dev.stoker.spec.Secrets;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The secret values in the manifests of the drivers that exist, from gc's orders, so that the gateway needs no right to
 * read Secrets. They stay in memory. Once Kafka has compacted a finished driver's order, a new replica cannot know them.
 */
@Singleton
class SecretValues {

    private final RecordReader reader;
    private final Map<String, Set<String>> byApplication = new ConcurrentHashMap<>();
    private final CompletableFuture<Void> known = new CompletableFuture<>();

    SecretValues(RecordReader reader) {
        this.reader = reader;
    }

    /** After the rebuild, which everything else waits for. */
    void start(@Observes StartupEvent event, Broker broker, Applications applications) {
        applications
                .caughtUp()
                .thenCompose(done ->
                        broker.follow(List.of(Topic.DRIVERS), this::learn).caughtUp())
                .thenAccept(known::complete);
    }

    /** Completes once the orders that were there at the start have been read. */
    CompletionStage<Void> known() {
        return known.minimalCompletionStage();
    }

    Set<String> of(ApplicationKey key) {
        return byApplication.getOrDefault(key.toString(), Set.of());
    }

    private void learn(List<ConsumerRecord<String, byte[]>> batch) {
        for (ConsumerRecord<String, byte[]> record : batch) {
            if (record.value() == null && record.key() != null) {
                byApplication.remove(record.key());
            }
            reader.read(record, DriverOrder.RunDriver.class).ifPresent(order -> {
                Set<String> values = Secrets.valuesOf(order.workload()).stream()
                        .filter(value -> Secrets.scrub(value, List.of(value)).equals(Secrets.REDACTED))
                        .map(String::intern)
                        .collect(Collectors.toUnmodifiableSet());
                byApplication.compute(order.key(), (key, earlier) -> values.isEmpty() ? null : values);
            });
        }
    }
}
