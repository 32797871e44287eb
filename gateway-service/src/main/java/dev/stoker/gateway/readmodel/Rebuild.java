package dev.stoker.gateway.readmodel;

import dev.stoker.connectors.kafka.TopicFollower;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.gateway.broker.Broker;
import dev.stoker.gateway.problem.ProblemException;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Fills the read model, statuses first, keeps it following the topics, and knows how far it is. It does so at the start,
 * and again whenever the topics have been replaced.
 */
@Singleton
class Rebuild {

    private static final Logger LOG = Logger.getLogger(Rebuild.class);

    private final Broker broker;
    private final StatusProjector statuses;
    private final DetailProjector details;
    private final Catalog catalog;
    private final ChangeHub hub;
    private final Clock clock;
    private final CompletableFuture<Broker.Following> statusFollowing = new CompletableFuture<>();
    private final Map<List<Topic>, String> failures = new ConcurrentHashMap<>();
    private volatile Round round;

    /** One filling. Its lock is held while a batch of details is written. */
    private static final class Round {
        final long began;
        final CompletableFuture<Void> allIn;
        volatile boolean hasStatuses;
        volatile Broker.@Nullable Following details;

        Round(long began, CompletableFuture<Void> allIn) {
            this.began = began;
            this.allIn = allIn;
        }
    }

    Rebuild(
            Broker broker,
            StatusProjector statuses,
            DetailProjector details,
            Catalog catalog,
            ChangeHub hub,
            Clock clock) {
        this.broker = broker;
        this.statuses = statuses;
        this.details = details;
        this.catalog = catalog;
        this.hub = hub;
        this.clock = clock;
        this.round = new Round(clock.millis(), new CompletableFuture<>());
    }

    void start(@Observes StartupEvent event, MeterRegistry meters) {
        Gauge.builder("stoker.lag.records", this::lag)
                .description("Offsets that the read model is behind")
                .register(meters);
        statuses.warmUp();
        Round first = round;
        List<Topic> topics = List.of(Topic.STATUS);
        statusFollowing.complete(broker.follow(topics, new TopicFollower.Listener() {
            @Override
            public void onRecords(List<ConsumerRecord<String, byte[]>> batch) {
                write(topics, () -> statuses.project(batch, round.hasStatuses));
            }

            @Override
            public void onReset() {
                write(topics, Rebuild.this::startOver);
            }
        }));
        // A count from a half-built model would look like a drop to an alert.
        fill(first).thenRun(() -> Arrays.stream(State.values()).forEach(state -> Gauge.builder(
                        "stoker.applications", () -> round.hasStatuses ? catalog.count(state) : Double.NaN)
                .description("Applications by state; every gateway replica counts all of them")
                .tag("state", state.name())
                .register(meters)));
    }

    /** Completes once the statuses are in. */
    private CompletionStage<Void> fill(Round filled) {
        return statusFollowing.join().caughtUp().thenRun(() -> {
            synchronized (filled) {
                if (filled.equals(round)) {
                    filled.hasStatuses = true;
                    followDetails(filled);
                }
            }
        });
    }

    private void followDetails(Round filled) {
        List<Topic> topics = List.of(Topic.EVENTS, Topic.SPECS, Topic.PREEMPTIONS);
        Broker.Following following = broker.follow(topics, batch -> {
            synchronized (filled) {
                if (filled.equals(round)) {
                    write(topics, () -> details.project(batch, filled.allIn.isDone()));
                }
            }
        });
        filled.details = following;
        following.caughtUp().thenRun(() -> {
            synchronized (filled) {
                if (filled.equals(round)) {
                    long count = Arrays.stream(State.values())
                            .mapToLong(catalog::count)
                            .sum();
                    LOG.infof(
                            "Rebuilt the read model of %d applications in %d ms", count, clock.millis() - filled.began);
                    filled.allIn.complete(null);
                }
            }
        });
    }

    private void startOver() {
        Round over = round;
        Round next;
        synchronized (over) {
            next = new Round(clock.millis(), over.allIn.isDone() ? new CompletableFuture<>() : over.allIn);
            round = next;
        }
        Optional.ofNullable(over.details).ifPresent(Broker.Following::close);
        hub.tell(Changes.Listener::onReset);
        catalog.clear();
        details.clear();
        fill(next).thenRun(() -> catalog.validSince(clock.instant()));
    }

    /** Answers a query of the statuses, or throws a 503 unless they were all there from its start to its end. */
    <T> T withStatuses(Supplier<T> query) {
        return whole(filled -> filled.hasStatuses, query);
    }

    /** The same for a query that also needs events, specs or preemptions. */
    <T> T withAll(Supplier<T> query) {
        return whole(filled -> filled.allIn.isDone(), query);
    }

    private <T> T whole(Predicate<Round> isFarEnough, Supplier<T> query) {
        Round before = round;
        if (isFarEnough.test(before)) {
            T answer = query.get();
            if (before.equals(round)) {
                return answer;
            }
        }
        throw ProblemException.rebuilding();
    }

    boolean hasAll() {
        return round.allIn.isDone();
    }

    CompletionStage<Void> done() {
        return round.allIn.minimalCompletionStage();
    }

    CompletionStage<Void> catchUp() {
        return done().thenCompose(done -> statusFollowing).thenCompose(Broker.Following::catchUp);
    }

    long lag() {
        return Stream.of(statusFollowing.getNow(null), round.details)
                .filter(Objects::nonNull)
                .mapToLong(Broker.Following::lag)
                .sum();
    }

    /** Why the last batch could not be stored, if it could not. */
    Optional<String> failure() {
        return failures.values().stream().findAny();
    }

    private void write(List<Topic> topics, Runnable writing) {
        try {
            writing.run();
            failures.remove(topics);
        } catch (RuntimeException e) {
            failures.put(
                    topics, "the read model cannot be written (" + e.getClass().getSimpleName() + ")");
            throw e;
        }
    }
}
