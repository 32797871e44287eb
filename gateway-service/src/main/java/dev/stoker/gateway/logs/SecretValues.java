package dev.stoker.gateway.logs;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.Launch;
import dev.stoker.events.Topic;
import dev.stoker.gateway.broker.Broker;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.DriverFeed;
import dev.stoker.spec.Secrets;
import dev.stoker.spec.redaction.Scrubber;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The secret values of the drivers that exist, so that the gateway needs no right to read Secrets. A launch has all of
 * them. gc's order has the manifest's, for a driver whose submitter was of a release that put none into launches.
 *
 * <p>They stay in memory until the driver is removed, which is later than either record is replaced. Once Kafka has
 * compacted those of a finished driver, a new replica cannot know them.
 */
@Singleton
class SecretValues implements DriverFeed.Listener {
    private static final Duration CATCH_UP_TIMEOUT = Duration.ofSeconds(10);

    private record Values(AttemptId id, Collection<String> values) {}

    private final RecordReader reader;
    private final Broker broker;
    private final DriverFeed feed;
    private final Map<String, Values> ordered = new ConcurrentHashMap<>();
    private final Map<String, Values> launched = new ConcurrentHashMap<>();
    private final CompletableFuture<Void> caughtUp = new CompletableFuture<>();

    /** The applications that have an order. */
    private final Set<String> withOrder = new HashSet<>();

    /** The record key of each application's latest launch, until that is erased. */
    private final Map<String, String> latestLaunches = new HashMap<>();

    SecretValues(RecordReader reader, Broker broker, DriverFeed feed) {
        this.feed = feed;
        this.reader = reader;
        this.broker = broker;
    }

    void start(@Observes StartupEvent event) {
        feed.subscribe(this);
    }

    /**
     * For an attempt whose pod has started. Its launch was written before that, so where none is known, the topics are
     * first read to their end. Fails with 503 if they cannot be.
     */
    CompletionStage<Scrubber> scrubber(AttemptId id) {
        return caughtUp.thenCompose(done ->
                        of(launched, id).isPresent() ? CompletableFuture.<Void>completedStage(null) : feed.catchUp())
                .orTimeout(CATCH_UP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                .exceptionally(late -> {
                    throw new ProblemException(
                            503,
                            "The gateway cannot tell what in this log is secret, since it has not been able to read "
                                    + broker.name(Topic.DRIVERS) + " and " + broker.name(Topic.LAUNCHES) + ".");
                })
                .thenApply(read -> new Scrubber(Stream.of(ordered, launched)
                        .flatMap(source -> of(source, id).stream())
                        .flatMap(Collection::stream)
                        .toList()));
    }

    private static Optional<Collection<String>> of(Map<String, Values> source, AttemptId id) {
        return Optional.ofNullable(source.get(id.key().toString()))
                .filter(known -> known.id().equals(id))
                .map(Values::values);
    }

    @Override
    public synchronized void onCaughtUp() {
        launched.keySet().removeIf(this::isRemoved);
        caughtUp.complete(null);
    }

    @Override
    public synchronized void onRecords(List<ConsumerRecord<String, byte[]>> batch) {
        for (ConsumerRecord<String, byte[]> record : batch) {
            String key = String.valueOf(record.key());
            boolean launch = record.topic().equals(broker.name(Topic.LAUNCHES));
            // A launch's key is its application's, the uid and the attempt.
            String application = launch ? key.replaceFirst("(/[^/]*){2}$", "") : key;
            if (launch) {
                learnLaunch(application, key, record);
            } else {
                learnOrder(application, record);
            }
            // Until both topics are read, a missing order may only be an unread one.
            if (caughtUp.isDone() && isRemoved(application)) {
                launched.remove(application);
            }
        }
    }

    private void learnLaunch(String application, String key, ConsumerRecord<String, byte[]> record) {
        if (record.value() == null) {
            latestLaunches.remove(application, key);
        }
        reader.read(record, Launch.class).filter(launch -> !launch.unknown()).ifPresent(launch -> {
            latestLaunches.put(application, key);
            launched.put(application, values(launch.id(), launch.secrets()));
        });
    }

    private void learnOrder(String application, ConsumerRecord<String, byte[]> record) {
        if (record.value() == null) {
            withOrder.remove(application);
            ordered.remove(application);
            return;
        }
        withOrder.add(application);
        reader.read(record, DriverOrder.RunDriver.class)
                .ifPresent(order -> ordered.put(application, values(order.id(), Secrets.valuesOf(order.workload()))));
    }

    private boolean isRemoved(String application) {
        return !withOrder.contains(application) && !latestLaunches.containsKey(application);
    }

    private static Values values(AttemptId id, Collection<String> values) {
        return new Values(id, values.stream().map(String::intern).toList());
    }
}
