package dev.stoker.gateway.readmodel;

import dev.stoker.connectors.kafka.TopicFollower;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.gateway.broker.Broker;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jboss.logging.Logger;

/** Fills the read model at the start, statuses first, keeps it following the topics, and knows how far it is. */
@Singleton
class Rebuild {

    private static final Logger LOG = Logger.getLogger(Rebuild.class);

    private final Broker broker;
    private final StatusProjector statuses;
    private final DetailProjector details;
    private final Catalog catalog;
    private final Clock clock;
    private final CompletableFuture<Broker.Following> statusesIn = new CompletableFuture<>();
    private final CompletableFuture<Void> allIn = new CompletableFuture<>();
    private final List<Broker.Following> followings = new CopyOnWriteArrayList<>();
    private final Map<List<Topic>, String> failures = new ConcurrentHashMap<>();

    Rebuild(Broker broker, StatusProjector statuses, DetailProjector details, Catalog catalog, Clock clock) {
        this.broker = broker;
        this.statuses = statuses;
        this.details = details;
        this.catalog = catalog;
        this.clock = clock;
    }

    void start(@Observes StartupEvent event, MeterRegistry meters) {
        Gauge.builder("stoker.lag.records", this::lag)
                .description("Offsets that the read model is behind")
                .register(meters);
        statuses.warmUp();
        long began = clock.millis();
        Broker.Following first = follow(List.of(Topic.STATUS), batch -> statuses.project(batch, hasStatuses()));
        first.caughtUp()
                .thenCompose(done -> {
                    statusesIn.complete(first);
                    List<Topic> rest = List.of(Topic.EVENTS, Topic.SPECS, Topic.PREEMPTIONS);
                    return follow(rest, batch -> details.project(batch, hasAll()))
                            .caughtUp();
                })
                .thenRun(() -> {
                    long count = Arrays.stream(State.values())
                            .mapToLong(catalog::count)
                            .sum();
                    LOG.infof("Rebuilt the read model of %d applications in %d ms", count, clock.millis() - began);
                    allIn.complete(null);
                });
        // A count from a half-built model would look like a drop to an alert.
        var unused = statusesIn.thenRun(() -> Arrays.stream(State.values())
                .forEach(state -> Gauge.builder("stoker.applications", () -> catalog.count(state))
                        .description("Applications by state; every gateway replica counts all of them")
                        .tag("state", state.name())
                        .register(meters)));
    }

    boolean hasStatuses() {
        return statusesIn.isDone();
    }

    boolean hasAll() {
        return allIn.isDone();
    }

    CompletionStage<Void> done() {
        return allIn.minimalCompletionStage();
    }

    CompletionStage<Void> catchUp() {
        return allIn.thenCompose(done -> statusesIn).thenCompose(Broker.Following::catchUp);
    }

    long lag() {
        return followings.stream().mapToLong(Broker.Following::lag).sum();
    }

    /** Why the last batch could not be stored, if it could not. */
    Optional<String> failure() {
        return failures.values().stream().findAny();
    }

    private Broker.Following follow(List<Topic> topics, TopicFollower.Listener projector) {
        Broker.Following following = broker.follow(topics, batch -> {
            try {
                projector.onRecords(batch);
                failures.remove(topics);
            } catch (RuntimeException e) {
                failures.put(
                        topics,
                        "the read model cannot be written (" + e.getClass().getSimpleName() + ")");
                throw e;
            }
        });
        followings.add(following);
        return following;
    }
}
