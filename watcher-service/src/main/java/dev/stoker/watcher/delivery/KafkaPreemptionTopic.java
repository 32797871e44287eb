package dev.stoker.watcher.delivery;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.connectors.kafka.TopicFollower;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverReport.ExecutorDisrupted;
import dev.stoker.events.Preemption;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.service.KafkaClients;
import dev.stoker.service.StokerConfig;
import dev.stoker.service.topics.Topics;
import dev.stoker.watcher.evidence.Signal;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * The right to write is a transactional id that all watchers share: Kafka settles the last holder's transaction when
 * it is claimed, and refuses that holder from then on. An executor's report to gc goes in the same transaction.
 */
@Singleton
class KafkaPreemptionTopic implements PreemptionTopic {
    private static final Duration READ_LIMIT = Duration.ofMinutes(2);

    private final KafkaClients clients;
    private final Topics topics;
    private final RecordReader reader;
    private final String transactionalId;

    KafkaPreemptionTopic(KafkaClients clients, Topics topics, RecordReader reader, StokerConfig config) {
        this.clients = clients;
        this.topics = topics;
        this.reader = reader;
        this.transactionalId = config.topicPrefix() + "watcher";
    }

    @Override
    public Writer open(Consumer<Preemption> written) {
        Producer<String, byte[]> producer = producer();
        try {
            producer.initTransactions();
            readAll(written);
        } catch (RuntimeException e) {
            producer.close(Duration.ZERO);
            throw e;
        }
        return new Writer() {
            @Override
            public void write(List<Preemption> preemptions) {
                producer.beginTransaction();
                preemptions.forEach(preemption -> send(producer, preemption));
                producer.commitTransaction();
            }

            @Override
            public void close() {
                producer.close(Duration.ZERO);
            }
        };
    }

    private Producer<String, byte[]> producer() {
        // A transaction that a killed watcher leaves open holds up gc's reading until its timeout.
        return clients.producer(Map.of(
                ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId,
                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, "10000",
                ProducerConfig.MAX_BLOCK_MS_CONFIG, "10000"));
    }

    private void readAll(Consumer<Preemption> written) {
        try (TopicFollower follower = TopicFollower.start(
                clients,
                topics,
                List.of(Topic.PREEMPTIONS),
                batch -> batch.forEach(
                        record -> reader.read(record, Preemption.class).ifPresent(written)))) {
            follower.caughtUp()
                    .orTimeout(READ_LIMIT.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
        }
    }

    private void send(Producer<String, byte[]> producer, Preemption event) {
        AttemptId id = new AttemptId(event.namespace(), event.name(), event.uid(), event.attempt());
        send(producer, Topic.PREEMPTIONS, id, event);
        if (event.role().equals("executor")) {
            String why = Signal.words(event.cause(), event.message());
            String message = event.by() == null ? why : why + " (by " + event.by() + ")";
            send(
                    producer,
                    Topic.DRIVER_STATUS,
                    id,
                    new ExecutorDisrupted(id, event.at(), event.pod(), event.reason(), message));
        }
    }

    /** A send that fails makes the commit fail. */
    private void send(Producer<String, byte[]> producer, Topic topic, AttemptId id, TopicRecord record) {
        var unused =
                producer.send(new ProducerRecord<>(topics.name(topic), id.key().toString(), RecordJson.write(record)));
    }
}
