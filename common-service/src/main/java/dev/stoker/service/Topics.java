package dev.stoker.service;

import dev.stoker.events.Topic;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.TopicExistsException;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Names the topics, creates the missing ones, and keeps an eye on whether Kafka answers. It works in the background,
 * so that a service that starts before Kafka stays alive and says what it waits for.
 */
@Singleton
public class Topics {
    private static final Logger LOG = Logger.getLogger(Topics.class);
    private static final Duration PROBE_INTERVAL = Duration.ofSeconds(5);
    private static final Duration RETRY = Duration.ofMillis(500);
    private static final int SAFE_REPLICAS = 3;

    private final StokerConfig config;
    private final KafkaClients clients;
    private final CompletableFuture<Void> created = new CompletableFuture<>();
    private final Thread thread = new Thread(this::run, "topics");
    private volatile @Nullable String trouble = "not yet connected to Kafka";

    Topics(StokerConfig config, KafkaClients clients) {
        this.config = config;
        this.clients = clients;
    }

    /** Tests that run without a broker switch {@code stoker-test.kafka} off; the topics then never come. */
    void start(
            @Observes StartupEvent event,
            MeterRegistry meters,
            @ConfigProperty(name = "stoker-test.kafka", defaultValue = "true") boolean kafka) {
        Gauge.builder("stoker.kafka.connected", () -> trouble == null ? 1 : 0)
                .description("1 while Kafka answers")
                .register(meters);
        if (kafka) {
            thread.setDaemon(true);
            thread.start();
        }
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

    /** Why Kafka cannot be used now, if it cannot. */
    public Optional<String> trouble() {
        return Optional.ofNullable(trouble);
    }

    private void run() {
        try {
            while (true) {
                try (Admin admin = clients.admin()) {
                    watch(admin);
                } catch (ExecutionException | KafkaException e) {
                    report(Objects.requireNonNullElse(e.getCause(), e));
                    Thread.sleep(RETRY.toMillis());
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void watch(Admin admin) throws ExecutionException, InterruptedException {
        while (true) {
            int brokers = admin.describeCluster().nodes().get().size();
            if (!created.isDone()) {
                createMissing(admin, config.replicationFactor().orElse((short) Math.min(SAFE_REPLICAS, brokers)));
            }
            if (trouble != null) {
                LOG.infof("Connected to Kafka at %s", clients.address());
                trouble = null;
            }
            created.complete(null);
            Thread.sleep(PROBE_INTERVAL.toMillis());
        }
    }

    private void report(Throwable cause) {
        String now = "Waiting for Kafka at " + clients.address() + " ("
                + cause.getClass().getSimpleName() + ")";
        String before = trouble;
        trouble = now + ": " + Causes.root(cause);
        if (before == null || !before.startsWith(now)) {
            LOG.warn(trouble);
        }
    }

    private void createMissing(Admin admin, short replicas) throws ExecutionException, InterruptedException {
        Set<String> existing = admin.listTopics().names().get();
        List<NewTopic> missing = Arrays.stream(Topic.values())
                .filter(topic -> !existing.contains(name(topic)))
                .map(topic ->
                        new NewTopic(name(topic), config.partitions(), replicas).configs(settings(topic, replicas)))
                .toList();
        for (KafkaFuture<Void> result : admin.createTopics(missing).values().values()) {
            try {
                result.get();
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        }
    }

    /** With three replicas, an acknowledged record is on two brokers, so it outlives any one. */
    private static Map<String, String> settings(Topic topic, short replicas) {
        Map<String, String> settings = new HashMap<>(topic.settings());
        settings.put("min.insync.replicas", replicas >= SAFE_REPLICAS ? "2" : "1");
        return settings;
    }
}
