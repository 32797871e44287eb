package dev.stoker.gc.streams;

import dev.stoker.kafka.Causes;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Tries a transactional producer, since Kafka Streams would wait for transactions for ever without saying so. */
final class TransactionCheck {
    private TransactionCheck() {}

    /** Why transactions cannot be had, if they cannot. */
    static Optional<String> trouble(Map<String, Object> kafka, String transactionalId) {
        Map<String, Object> settings = new HashMap<>(kafka);
        settings.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId);
        settings.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, "10000");
        settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, "8000");
        settings.put(ProducerConfig.ENABLE_METRICS_PUSH_CONFIG, "false");
        Producer<byte[], byte[]> producer =
                new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
        try {
            producer.initTransactions();
            return Optional.empty();
        } catch (KafkaException e) {
            return Optional.of(
                    "Kafka's transactions, which the broker does not offer (" + Causes.root(e) + "). Stoker"
                            + " needs them, and Write on the transactional id " + transactionalId
                            + ". With fewer than three"
                            + " brokers, lower their transaction.state.log.replication.factor and transaction.state.log.min.isr");
        } finally {
            producer.close(Duration.ZERO);
        }
    }
}
