package dev.stoker.service.topics;

import dev.stoker.events.Topic;
import dev.stoker.kafka.Causes;
import dev.stoker.kafka.JitteredBackoff;
import dev.stoker.kafka.Partitions;
import dev.stoker.service.Daemons;
import dev.stoker.service.KafkaClients;
import dev.stoker.service.StokerConfig;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Names the topics, and checks whether Kafka answers and whether the topics are still the same. It works in
 * the background, so that a service that starts before Kafka stays alive and says what it waits for.
 *
 * <p>A {@link TopicGeneration} begins when the {@link TopicAudit} finds nothing to do, and ends when it finds anything. A
 * Kafka that merely does not answer ends none.
 */
@Singleton
public class Topics {
    private static final Logger LOG = Logger.getLogger(Topics.class);
    private static final Duration PROBE_INTERVAL = Duration.ofSeconds(5);
    private static final Duration RETRY = Duration.ofMillis(500);
    private static final Duration AFTER_FIXES = Duration.ofMillis(100);
    private static final Duration AFTER_FAULT = Duration.ofSeconds(2);

    private final StokerConfig config;
    private final KafkaClients clients;
    private final Clock clock;
    private final @Nullable TopicOwner owner;
    private final TopicWarnings warnings;
    private final CompletableFuture<Void> created = new CompletableFuture<>();
    private final Thread thread = Daemons.thread("topics", this::run);
    private final Semaphore asked = new Semaphore(0);
    private volatile CompletableFuture<Void> nextLook = new CompletableFuture<>();
    private volatile CompletableFuture<TopicGeneration> generation = new CompletableFuture<>();
    private volatile Map<String, TopicState> lastUsed = Map.of();
    private volatile @Nullable String unreachable = "not yet connected to Kafka";
    private volatile @Nullable String unusable;
    private volatile Instant lastUsable;
    private @Nullable Class<?> loggedFailure;
    private TopicInventory remembered = TopicInventory.EMPTY;

    Topics(StokerConfig config, KafkaClients clients, Clock clock, Instance<TopicOwner> owner) {
        this.config = config;
        this.clients = clients;
        this.clock = clock;
        this.lastUsable = clock.instant();
        this.owner = owner.isResolvable() ? owner.get() : null;
        this.warnings = new TopicWarnings(config.topicPrefix());
    }

    void start(MeterRegistry meters) {
        Gauge.builder("stoker.kafka.connected", () -> unreachable == null ? 1 : 0)
                .description("1 while Kafka answers")
                .register(meters);
        Gauge.builder("stoker.kafka.topics.unusable", () -> unusable == null ? 0 : 1)
                .description("1 while a lost or changed topic stops this service")
                .register(meters);
        Gauge.builder("stoker.kafka.topics.under.replicated", warnings::underReplicated)
                .description("Topics with fewer replicas than they should have")
                .register(meters);
        thread.start();
    }

    @PreDestroy
    void stop() {
        thread.interrupt();
    }

    public String name(Topic topic) {
        return topic.named(config.topicPrefix());
    }

    /** Completes once all topics exist. A write before that could make the broker create one with wrong settings. */
    public CompletionStage<Void> created() {
        return created.minimalCompletionStage();
    }

    /** The current generation or, between two, the next. */
    public CompletableFuture<TopicGeneration> generation() {
        return generation.copy();
    }

    /**
     * Where a keyed record belongs, by the number of partitions that the topic should have. The producer would go by
     * what it has now, and so put a table's record where the next one of its key does not displace it.
     */
    public @Nullable Integer partition(Topic topic, String key) {
        TopicState state = lastUsed.get(topic.named(""));
        return state == null ? null : Partitions.of(key, state.partitions());
    }

    /** Why Kafka cannot be used now, if it cannot. */
    public Optional<String> trouble() {
        return Optional.ofNullable(unreachable).or(() -> Optional.ofNullable(unusable));
    }

    /** While there is {@link #trouble}: when Kafka was last found usable, or else when the service started. */
    public Optional<Instant> troubleSince() {
        return trouble().map(why -> lastUsable);
    }

    private CompletableFuture<Void> lookNow() {
        CompletableFuture<Void> look = nextLook;
        asked.release();
        return look;
    }

    private void run() throws InterruptedException {
        JitteredBackoff backoff = JitteredBackoff.fixed(RETRY);
        while (true) {
            try (TopicProbe probe = new TopicProbe(config, clients)) {
                watch(probe);
            } catch (RuntimeException e) {
                if (!thread.isInterrupted()) {
                    report(e);
                }
                backoff.sleep();
            }
        }
    }

    private void watch(TopicProbe probe) throws InterruptedException {
        long due = System.nanoTime();
        while (true) {
            asked.drainPermits();
            CompletableFuture<Void> look = nextLook;
            nextLook = new CompletableFuture<>();
            boolean thorough = System.nanoTime() - due >= 0;
            Duration pause;
            try {
                pause = act(probe, probe.look(thorough));
            } catch (RuntimeException e) {
                var unused = nextLook.thenRun(() -> look.complete(null));
                throw e;
            }
            look.complete(null);
            if (thorough || !pause.equals(PROBE_INTERVAL)) {
                due = System.nanoTime() + pause.toNanos();
            }
            var unused = asked.tryAcquire(due - System.nanoTime(), TimeUnit.NANOSECONDS);
        }
    }

    /** Returns how long to wait for the next look. */
    private Duration act(TopicProbe probe, TopicProbe.TopicSnapshot snapshot) {
        TopicAudit.Plan plan = new TopicAudit(
                        config.topicPrefix(),
                        config.partitions(),
                        owner,
                        snapshot.topics(),
                        snapshot.inventoryOrEmpty(),
                        snapshot.inventory() == null ? TopicInventory.EMPTY : remembered)
                .plan();
        warnings.review(snapshot);
        if (!plan.faults().isEmpty()) {
            return halt(String.join(" ", plan.faults()), AFTER_FAULT);
        }
        if (!plan.fixes().isEmpty()) {
            if (generation.isDone()) {
                halt("Topics are missing or were replaced, and are being set up", AFTER_FIXES);
            }
            return probe.fixer()
                    .apply(plan.fixes(), snapshot.replicas())
                    .map(fault -> halt(fault, AFTER_FAULT))
                    .orElse(AFTER_FIXES);
        }
        if (!plan.awaited().isEmpty()) {
            return halt("Waiting for gc to recover from the loss of " + String.join(", ", plan.awaited()), RETRY);
        }
        List<String> unverifiable = snapshot.inventory() == null ? replacedTables(snapshot.topics()) : List.of();
        if (!unverifiable.isEmpty()) {
            return halt(
                    ("%s was made anew, and this service cannot see when gc has filled it. Give it Read on %s, or"
                                    + " restart it once gc has logged that it has recovered.")
                            .formatted(String.join(", ", unverifiable), config.topicPrefix() + TopicInventory.SUFFIX),
                    AFTER_FAULT);
        }
        if (owner != null && !created.isDone() && probe.lacksLogCleaner()) {
            LOG.warn("The broker does no log compaction (log.cleaner.enable=false). The topics grow without bound, keep"
                    + " the secrets of deleted applications, and make each start slower. Switch it on.");
        }
        proceed(snapshot);
        return PROBE_INTERVAL;
    }

    /** Empty where every topic is new, since that is another Kafka and not a loss. */
    private List<String> replacedTables(Map<String, TopicState> found) {
        List<TopicSpec> replaced = TopicSpec.ALL.stream()
                .filter(topic -> {
                    TopicState before = lastUsed.get(topic.suffix());
                    TopicState now = found.get(topic.suffix());
                    return before != null && now != null && !before.id().equals(now.id());
                })
                .toList();
        return replaced.size() == lastUsed.size()
                ? List.of()
                : replaced.stream()
                        .filter(TopicSpec::mirrorsState)
                        .map(topic -> config.topicPrefix() + topic.suffix())
                        .toList();
    }

    private Duration halt(String reason, Duration pause) {
        if (!reason.equals(unusable)) {
            LOG.warn(reason);
        }
        unusable = reason;
        connected();
        endGeneration();
        return pause;
    }

    private void proceed(TopicProbe.TopicSnapshot snapshot) {
        if (generation.isDone()) {
            generation
                    .join()
                    .contradiction(
                            config.topicPrefix(), snapshot.topics(), snapshot.inventoryOrEmpty(), clock.instant())
                    .ifPresent(why -> {
                        LOG.warnf("Reading everything again, since %s", why);
                        endGeneration();
                    });
        }
        remembered = snapshot.inventoryOrEmpty();
        lastUsable = clock.instant();
        if (unusable != null) {
            LOG.info("The topics can be used again");
            unusable = null;
        }
        connected();
        if (!generation.isDone()) {
            Map<String, TopicState> used = new HashMap<>(snapshot.topics());
            TopicSpec.ALL.stream()
                    .filter(topic -> owner == null && topic.isGcOwn())
                    .forEach(topic -> used.remove(topic.suffix()));
            lastUsed = Map.copyOf(used);
            generation.complete(
                    new TopicGeneration(lastUsed, snapshot.inventoryOrEmpty(), clock.instant(), this::lookNow));
            created.complete(null);
        }
    }

    private void endGeneration() {
        if (generation.isDone()) {
            TopicGeneration over = generation.join();
            generation = new CompletableFuture<>();
            over.end();
        }
    }

    private void connected() {
        if (unreachable != null) {
            LOG.infof("Connected to Kafka at %s", clients.address());
            unreachable = null;
        }
    }

    private void report(RuntimeException failure) {
        Throwable cause = failure.getClass() == KafkaException.class
                ? Objects.requireNonNullElse(failure.getCause(), failure)
                : failure;
        String reason = "Waiting for Kafka at " + clients.address() + " ("
                + cause.getClass().getSimpleName() + "): " + Causes.root(cause);
        if (unreachable == null || !cause.getClass().equals(loggedFailure)) {
            LOG.warn(reason);
        }
        loggedFailure = cause.getClass();
        unreachable = reason;
    }
}
