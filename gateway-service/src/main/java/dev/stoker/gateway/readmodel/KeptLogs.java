package dev.stoker.gateway.readmodel;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.connectors.kafka.TopicFollower;
import dev.stoker.events.AttemptId;
import dev.stoker.events.KeptLog;
import dev.stoker.events.Topic;
import dev.stoker.gateway.GatewayConfig;
import dev.stoker.gateway.broker.Broker;
import dev.stoker.gateway.problem.ProblemException;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;

/**
 * The logs on the logs topic. It notes where each one is, and fetches it from Kafka when it is asked for. It follows the topic
 * once the read model is built, and readiness does not wait for it.
 */
@Singleton
public class KeptLogs {
    private static final Logger LOG = Logger.getLogger(KeptLogs.class);
    private static final Duration CATCH_UP_TIMEOUT = Duration.ofSeconds(10);

    /** A younger log may be one from the start of a grace period, which a fuller one has just replaced. */
    private static final Duration SETTLED = Duration.ofMinutes(5);

    private final Broker broker;
    private final DocumentStore documents;
    private final RecordReader reader;
    private final Duration retention;
    private final Clock clock;

    /** Empty where the gateway may not read the topic. */
    private final CompletableFuture<Optional<Broker.Following>> following = new CompletableFuture<>();

    KeptLogs(Broker broker, DocumentStore documents, RecordReader reader, GatewayConfig config, Clock clock) {
        this.broker = broker;
        this.documents = documents;
        this.reader = reader;
        this.retention = config.historyRetention();
        this.clock = clock;
    }

    void start(@Observes @Priority(Interceptor.Priority.LIBRARY_AFTER) StartupEvent event, ReadModel readModel) {
        readModel
                .caughtUp()
                .thenCompose(done -> broker.deniesReading(Topic.LOGS))
                .thenAccept(denied -> {
                    if (denied) {
                        LOG.warnf(
                                "The gateway may not read %s, so it serves no kept log. Give it Read there, and restart it.",
                                broker.name(Topic.LOGS));
                    }
                    following.complete(
                            denied ? Optional.empty() : Optional.of(broker.follow(List.of(Topic.LOGS), new Indexer())));
                });
    }

    /** False while Kafka cannot be used. */
    public boolean isAvailable() {
        return broker.trouble().isEmpty();
    }

    /**
     * Empty where none was kept, or its retention is over. It blocks.
     *
     * @throws ProblemException 503, where Kafka does not answer
     */
    public Optional<KeptLog> find(AttemptId id) {
        String key = KeptLog.keyOf(id);
        try {
            return place(key)
                    .flatMap(row -> broker.read(Topic.LOGS, row.recordPartition, row.recordOffset))
                    .filter(record -> key.equals(record.key()))
                    .flatMap(record -> reader.read(record, KeptLog.class));
        } catch (CompletionException | KafkaException e) {
            throw ProblemException.unavailable(
                    "The kept logs cannot be read from " + broker.name(Topic.LOGS) + " yet. Try again shortly.");
        }
    }

    private Optional<KeptLogRow> place(String key) {
        long settled = clock.instant().minus(SETTLED).toEpochMilli();
        return documents.keptLog(key).filter(row -> row.atMillis < settled).or(() -> {
            following
                    .thenCompose(topic -> topic.map(Broker.Following::catchUp)
                            .orElseGet(() -> CompletableFuture.completedStage(null)))
                    .orTimeout(CATCH_UP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
            return documents.keptLog(key);
        });
    }

    private final class Indexer implements TopicFollower.Listener {
        @Override
        public void onRecords(List<ConsumerRecord<String, byte[]>> batch) {
            Map<String, KeptLogRow> latest = new HashMap<>();
            batch.stream()
                    .filter(record -> record.key() != null)
                    .forEach(record -> latest.put(record.key(), new KeptLogRow(record)));
            documents.writeKeptLogs(
                    List.copyOf(latest.values()), clock.instant().minus(retention));
        }

        @Override
        public void onReset() {
            documents.clearKeptLogs();
        }
    }
}
