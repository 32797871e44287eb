package dev.stoker.gateway.readmodel;

import dev.stoker.connectors.kafka.TopicFollower;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.gateway.ServedKinds;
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
class ReadModelLoader {

    private static final Logger LOG = Logger.getLogger(ReadModelLoader.class);

    private final Broker broker;
    private final StatusProjector statuses;
    private final DetailProjector details;
    private final StatusIndexes indexes;
    private final Changes changes;
    private final Clock clock;
    private final CompletableFuture<Broker.Following> statusFollowing = new CompletableFuture<>();
    private final Map<List<Topic>, String> failures = new ConcurrentHashMap<>();
    private volatile Load current;

    /** One load of the read model from the start of the topics. Its lock is held while a batch of details is written. */
    private static final class Load {
        final long began;
        final CompletableFuture<Void> finished;
        volatile boolean hasStatuses;
        volatile Broker.@Nullable Following details;

        Load(long began, CompletableFuture<Void> finished) {
            this.began = began;
            this.finished = finished;
        }
    }

    ReadModelLoader(
            Broker broker,
            StatusProjector statuses,
            DetailProjector details,
            StatusIndexes indexes,
            Changes changes,
            Clock clock) {
        this.broker = broker;
        this.statuses = statuses;
        this.details = details;
        this.indexes = indexes;
        this.changes = changes;
        this.clock = clock;
        this.current = new Load(clock.millis(), new CompletableFuture<>());
    }

    void start(@Observes StartupEvent event, MeterRegistry meters) {
        Gauge.builder("stoker.lag.records", this::lag)
                .description("Offsets that the read model is behind")
                .register(meters);
        statuses.warmUp();
        Load first = current;
        List<Topic> topics =
                ServedKinds.ALL.stream().map(KindNames::statusTopic).distinct().toList();
        statusFollowing.complete(broker.follow(topics, new TopicFollower.Listener() {
            @Override
            public void onRecords(List<ConsumerRecord<String, byte[]>> batch) {
                write(topics, () -> statuses.project(batch, current.hasStatuses));
            }

            @Override
            public void onReset() {
                write(topics, ReadModelLoader.this::startOver);
            }
        }));
        // A count from a half-built model would look like a drop to an alert.
        fill(first).thenRun(() -> Arrays.stream(State.values()).forEach(state -> Gauge.builder(
                        "stoker.applications", () -> current.hasStatuses ? countApplications(state) : Double.NaN)
                .description("Applications by state; every gateway replica counts all of them")
                .tag("state", state.name())
                .register(meters)));
    }

    /** Completes once the statuses are in. */
    private CompletionStage<Void> fill(Load load) {
        return statusFollowing
                .join()
                .caughtUp()
                .thenRun(() -> ifCurrent(load, () -> {
                    load.hasStatuses = true;
                    followDetails(load);
                }));
    }

    private void followDetails(Load load) {
        List<Topic> topics = List.of(Topic.EVENTS, Topic.SPECS, Topic.PREEMPTIONS);
        details.transitions().startOver(broker.id(Topic.EVENTS));
        Broker.Following following = broker.follow(
                topics,
                batch -> ifCurrent(load, () -> write(topics, () -> details.project(batch, load.finished.isDone()))));
        load.details = following;
        following
                .caughtUp()
                .thenRun(() -> ifCurrent(load, () -> {
                    long count = Arrays.stream(State.values())
                            .mapToLong(this::countApplications)
                            .sum();
                    LOG.infof("Rebuilt the read model of %d applications in %d ms", count, clock.millis() - load.began);
                    load.finished.complete(null);
                }));
    }

    /** A load that a reset has replaced must change nothing any more. */
    private void ifCurrent(Load load, Runnable work) {
        synchronized (load) {
            if (load.equals(current)) {
                work.run();
            }
        }
    }

    private long countApplications(State state) {
        return indexes.of(ObjectKey.APPLICATIONS).count(state);
    }

    private void startOver() {
        Load over = current;
        Load next;
        synchronized (over) {
            next = new Load(clock.millis(), over.finished.isDone() ? new CompletableFuture<>() : over.finished);
            current = next;
        }
        Optional.ofNullable(over.details).ifPresent(Broker.Following::close);
        changes.tell(Changes.Listener::onReset);
        indexes.all().forEach(StatusIndex::clear);
        details.clear();
        fill(next).thenRun(() -> indexes.all().forEach(index -> index.validSince(clock.instant())));
    }

    /** Answers a query of the statuses, or throws a 503 unless they were all there from its start to its end. */
    <T> T withStatuses(Supplier<T> query) {
        return ifLoaded(load -> load.hasStatuses, query);
    }

    /** The same for a query that also needs events, specs or preemptions. */
    <T> T withAll(Supplier<T> query) {
        return ifLoaded(load -> load.finished.isDone(), query);
    }

    private <T> T ifLoaded(Predicate<Load> isFarEnough, Supplier<T> query) {
        Load before = current;
        if (isFarEnough.test(before)) {
            T answer = query.get();
            if (before.equals(current)) {
                return answer;
            }
        }
        throw ProblemException.rebuilding();
    }

    boolean hasAll() {
        return current.finished.isDone();
    }

    CompletionStage<Void> done() {
        return current.finished.minimalCompletionStage();
    }

    CompletionStage<Void> catchUp() {
        return done().thenCompose(done -> statusFollowing).thenCompose(Broker.Following::catchUp);
    }

    CompletionStage<Void> catchUpOnEvents() {
        return withAll(() -> Objects.requireNonNull(current.details)).catchUp();
    }

    long lag() {
        return Stream.of(statusFollowing.getNow(null), current.details)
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
