package dev.stoker.gc.streams;

import dev.stoker.engine.Engine;
import dev.stoker.gc.GcConfig;
import dev.stoker.gc.lifecycle.ApplicationController;
import dev.stoker.gc.lifecycle.model.HistoryUrlFormat;
import dev.stoker.gc.lifecycle.model.LifecycleSettings;
import dev.stoker.gc.metrics.GcMetrics;
import dev.stoker.kafka.Causes;
import dev.stoker.kafka.JitteredBackoff;
import dev.stoker.service.Daemons;
import dev.stoker.service.KafkaClients;
import dev.stoker.service.SparkDefaultsConfig;
import dev.stoker.service.SparkDefaultsReader;
import dev.stoker.service.StokerConfig;
import dev.stoker.service.topics.TopicGeneration;
import dev.stoker.service.topics.Topics;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.sizing.SparkDefaults;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a Kafka Streams client running for as long as the topics can be used, and starts another whenever it dies or
 * they change. Each begins with no local state, since a checkpoint does not say which Kafka it is from, nor whether
 * tombstones have expired since.
 */
@Singleton
final class StreamsRunner {
    private static final Logger LOG = Logger.getLogger(StreamsRunner.class);
    private static final Duration PAUSE = Duration.ofSeconds(2);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(10);

    private final StokerConfig stoker;
    private final GcConfig config;
    private final Topics topics;
    private final KafkaClients clients;
    private final GcMetrics metrics;
    private final Clock clock;
    private final ReaderSettings reader;
    private final @Nullable HistoryUrlFormat historyUrls;
    private final SparkDefaults sparkDefaults;
    private final Thread thread = new Thread(this::run, "streams-runner");
    private final Executor scans = Executors.newSingleThreadExecutor(Daemons.named("application-scan"));
    private final CompletableFuture<Void> stopping = new CompletableFuture<>();
    private volatile @Nullable KafkaStreams streams;
    private volatile String waitingFor = "the topics";
    private boolean transactionsSeen;

    StreamsRunner(
            StokerConfig stoker,
            GcConfig config,
            SparkDefaultsConfig defaults,
            Topics topics,
            KafkaClients clients,
            ReaderSettings reader,
            GcMetrics metrics,
            Clock clock) {
        this.stoker = stoker;
        this.config = config;
        this.topics = topics;
        this.clients = clients;
        this.metrics = metrics;
        this.clock = clock;
        this.reader = reader;
        this.historyUrls = config.historyUrlFormat().map(HistoryUrlFormat::new).orElse(null);
        this.sparkDefaults = readSparkDefaults(defaults, stoker);
    }

    /** A fault stops only the submitter: an installation without queues has no reason to give gc the files. */
    private static SparkDefaults readSparkDefaults(SparkDefaultsConfig config, StokerConfig stoker) {
        SparkDefaultsReader.Result read =
                SparkDefaultsReader.read(config, stoker.namespaces().orElse(Set.of()));
        for (String fault : read.faults()) {
            LOG.warnf(
                    "%s. gc goes on, but queues charge wrongly until it reads the same Spark defaults as the submitter.",
                    fault);
        }
        read.warnings().forEach(LOG::warn);
        return read.defaults();
    }

    void start(@Observes StartupEvent event, MeterRegistry meters) {
        Gauge.builder("stoker.lag.records", this::lag)
                .description("Input records that this replica has yet to read")
                .register(meters);
        thread.setDaemon(true);
        thread.start();
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        stopping.complete(null);
        thread.join(CLOSE_TIMEOUT.plus(PAUSE).toMillis());
    }

    /** Why this replica is not deciding now, if it is not. */
    Optional<String> trouble() {
        KafkaStreams current = streams;
        if (current == null) {
            return Optional.of("waiting for " + waitingFor);
        }
        KafkaStreams.State state = current.state();
        return state == KafkaStreams.State.RUNNING ? Optional.empty() : Optional.of("Kafka Streams is " + state);
    }

    /** Whether it has stopped trying, which only a new process cures. */
    boolean gaveUp() {
        return thread.getState() == Thread.State.TERMINATED && !stopping.isDone();
    }

    private void run() {
        try {
            BoundedStores.Budget budget =
                    BoundedStores.Budget.of(config.storeMemory().asLongValue(), Path.of(stoker.dataDir(), "lib"));
            EngineWarmUp.run(clock.instant());
            while (!stopping.isDone()) {
                CompletableFuture<TopicGeneration> next = topics.generation();
                CompletableFuture.anyOf(next, stopping).join();
                if (!stopping.isDone()) {
                    runDuring(next.join(), budget);
                }
            }
        } catch (IOException e) {
            LOG.errorf(e, "Cannot write to %s: set stoker.data-dir to a writable folder", stoker.dataDir());
        }
    }

    private void runDuring(TopicGeneration generation, BoundedStores.Budget budget) {
        CompletableFuture<Object> over =
                CompletableFuture.anyOf(generation.ended().toCompletableFuture(), stopping);
        JitteredBackoff backoff = JitteredBackoff.fixed(PAUSE);
        while (!over.isDone()) {
            try {
                if (hasTransactions()) {
                    runOnce(generation, over, budget).ifPresent(failure -> report(failure, generation));
                }
            } catch (KafkaException e) {
                report(e, generation);
            }
            over.copy()
                    .completeOnTimeout(PAUSE, backoff.next().toMillis(), TimeUnit.MILLISECONDS)
                    .join();
        }
        waitingFor = "the topics";
    }

    /** Once is enough: later, a broker that is away would be taken for one that lacks them. */
    private boolean hasTransactions() {
        if (!transactionsSeen) {
            Optional<String> trouble =
                    TransactionCheck.trouble(clients.settings(), stoker.topicPrefix() + "gc-check-" + stoker.replica());
            trouble.filter(now -> !now.equals(waitingFor)).ifPresent(now -> LOG.warnf("Waiting for %s", now));
            waitingFor = trouble.orElse("Kafka Streams to start");
            transactionsSeen = trouble.isEmpty();
        }
        return transactionsSeen;
    }

    /** Returns what the client died of, if it did. */
    private Optional<Throwable> runOnce(
            TopicGeneration generation, CompletableFuture<Object> over, BoundedStores.Budget budget) {
        TopologyParts parts = new TopologyParts(stoker.topicPrefix(), generation, this::engine, metrics, scans, clock);
        StreamsClients suppliedClients =
                new StreamsClients(config.commitInterval().dividedBy(2).plusMillis(1), metrics::committed);
        KafkaStreams client = new KafkaStreams(
                GcTopology.of(parts),
                StreamsSettings.of(clients.settings(), stoker, config, generation, budget),
                suppliedClients);
        CompletableFuture<Throwable> failed = new CompletableFuture<>();
        CompletableFuture<Void> died = new CompletableFuture<>();
        client.setUncaughtExceptionHandler(failure -> {
            failed.complete(failure);
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
        client.setStateListener((state, previous) -> {
            LOG.infof("Kafka Streams is %s", state);
            if (state.hasCompletedShutdown()) {
                died.complete(null);
            }
        });
        streams = client;
        try {
            client.cleanUp();
            client.start();
            CompletableFuture.anyOf(died, over).join();
        } finally {
            streams = null;
            if (generation.isOver()) {
                suppliedClients.abort();
            }
            // A static member stays in its group unless told, and its partitions would lie idle for a whole session.
            client.close(new KafkaStreams.CloseOptions().timeout(CLOSE_TIMEOUT).leaveGroup(over.isDone()));
        }
        return Optional.ofNullable(failed.getNow(null));
    }

    private Engine engine(Instant listeningSince) {
        LifecycleSettings settings = new LifecycleSettings(
                config.startDeadline(),
                config.disruptionRetries(),
                config.defaultTtl().orElse(null),
                config.forceTerminationAfter().orElse(null),
                historyUrls,
                sparkDefaults);
        return ApplicationController.engine(
                settings, reader, () -> UUID.randomUUID().toString(), listeningSince);
    }

    private void report(Throwable failure, TopicGeneration generation) {
        StreamsFailure why = StreamsFailure.of(failure, generation, generation.isOver(), stopping.isDone());
        if (why == StreamsFailure.TOPICS_CHANGED) {
            LOG.debug("Kafka Streams stopped along with the topics", failure);
            return;
        }
        Throwable cause = Causes.innermost(failure);
        waitingFor = "Kafka Streams to start again after " + cause;
        if (why == StreamsFailure.KAFKA) {
            LOG.warnf("Kafka Streams stopped, and is started again: %s", cause);
        } else {
            LOG.error("Kafka Streams failed, and is started again", failure);
        }
    }

    private double lag() {
        KafkaStreams current = streams;
        if (current == null) {
            return 0;
        }
        return current.metrics().entrySet().stream()
                .filter(metric -> metric.getKey().name().equals("records-lag")
                        && !metric.getKey().tags().getOrDefault("client-id", "").endsWith("restore-consumer"))
                .mapToDouble(metric -> ((Number) metric.getValue().metricValue()).doubleValue())
                .filter(Double::isFinite)
                .sum();
    }
}
