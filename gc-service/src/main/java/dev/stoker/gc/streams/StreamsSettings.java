package dev.stoker.gc.streams;

import dev.stoker.events.Topic;
import dev.stoker.gc.GcConfig;
import dev.stoker.kafka.KafkaNames;
import dev.stoker.service.StokerConfig;
import dev.stoker.service.topics.TopicGeneration;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The settings of Kafka Streams, on top of the {@code kafka.*} ones. */
final class StreamsSettings {
    /** Timers fire between polls, so this is how late one may be on an idle topic. */
    private static final Duration IDLE_POLL = Duration.ofMillis(400);

    /**
     * The admin client remembers each partition's leader, and waits for one that has died until the call's time is up.
     * Streams asks it for the changelogs' ends before a task may run, and asks again after a timeout.
     */
    private static final int ADMIN_TIMEOUT_MILLIS = 4000;

    private static final int SAFE_REPLICAS = 3;

    private StreamsSettings() {}

    static Properties of(
            Map<String, Object> kafka,
            StokerConfig stoker,
            GcConfig gc,
            TopicGeneration topics,
            BoundedStores.Budget budget) {
        Properties settings = new Properties();
        // Whole decisions leave at the commit's flush. Sent one by one, each would first have to join the transaction.
        settings.put(ProducerConfig.LINGER_MS_CONFIG, 100);
        settings.put(ProducerConfig.BUFFER_MEMORY_CONFIG, 2L * Topic.MAX_RECORD_BYTES);
        settings.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 200);
        settings.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 4 << 20);
        settings.put(StreamsConfig.BUFFERED_RECORDS_PER_PARTITION_CONFIG, 200);
        settings.put(StreamsConfig.ENABLE_METRICS_PUSH_CONFIG, false);
        settings.put(
                StreamsConfig.adminClientPrefix(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG), ADMIN_TIMEOUT_MILLIS);
        settings.put(
                StreamsConfig.adminClientPrefix(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG), ADMIN_TIMEOUT_MILLIS);
        settings.putAll(kafka);

        settings.put(StreamsConfig.APPLICATION_ID_CONFIG, stoker.topicPrefix() + KafkaNames.GC_GROUP);
        settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        settings.put(
                StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, gc.commitInterval().toMillis());
        settings.put(StreamsConfig.POLL_MS_CONFIG, IDLE_POLL.toMillis());
        settings.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
        settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Topic.MAX_RECORD_BYTES);

        int session = Math.toIntExact(gc.sessionTimeout().toMillis());
        settings.put(
                StreamsConfig.mainConsumerPrefix(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG),
                topics.memberName(stoker.replica()));
        settings.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, session);
        settings.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, session / 10);
        settings.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, gc.standbyReplicas());
        settings.put(
                StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG,
                Duration.ofMinutes(1).toMillis());

        settings.put(
                StreamsConfig.STATE_DIR_CONFIG,
                Path.of(stoker.dataDir(), "streams").toString());
        settings.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 0);
        settings.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedStores.class);
        settings.put(BoundedStores.BUDGET, budget);

        int replicas = topics.replicas(Topic.REKEYED);
        settings.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, replicas);
        settings.put(
                StreamsConfig.topicPrefix(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG), replicas >= SAFE_REPLICAS ? 2 : 1);
        Topic.STATUS.settings().forEach((name, value) -> settings.put(StreamsConfig.topicPrefix(name), value));
        return settings;
    }
}
