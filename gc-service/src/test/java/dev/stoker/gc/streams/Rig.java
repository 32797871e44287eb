package dev.stoker.gc.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.events.RecordJson;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.events.UnreadableRecordException;
import dev.stoker.gc.ServedMetrics;
import dev.stoker.gc.lifecycle.ApplicationController;
import dev.stoker.gc.lifecycle.model.LifecycleSettings;
import dev.stoker.spec.ReaderSettings;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;

/** The topology in Kafka's test driver, which plays partition 0, under a controlled clock. */
final class Rig implements AutoCloseable {
    static final Instant START = Instant.parse("2030-01-01T00:00:00Z");
    private static final String PREFIX = "stoker.";

    final ServedMetrics metrics = new ServedMetrics();
    final TopologyParts parts;
    private final TopologyTestDriver driver;
    private Instant now = START;

    Rig(Path folder, int partitions) {
        this(folder, new FakeTopicView(partitions));
    }

    Rig(Path folder, FakeTopicView topics) {
        Clock clock = new Clock() {
            @Override
            public Instant instant() {
                return now;
            }

            @Override
            public ZoneId getZone() {
                return ZoneOffset.UTC;
            }

            @Override
            public Clock withZone(ZoneId zone) {
                return this;
            }
        };
        AtomicInteger uids = new AtomicInteger();
        parts = new TopologyParts(
                PREFIX,
                topics,
                since -> ApplicationController.engine(
                        new LifecycleSettings(Duration.ofMinutes(10), 10, null, null),
                        ReaderSettings.DEFAULT,
                        () -> "uid-" + uids.incrementAndGet(),
                        since),
                metrics.gc,
                Runnable::run,
                clock);
        Properties settings = new Properties();
        settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
        // Without it, the driver writes a checkpoint to disk after every record.
        settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        driver = new TopologyTestDriver(GcTopology.of(parts), settings, START);
    }

    void send(Topic topic, byte[] value) {
        driver.createInputTopic(topic.named(PREFIX), new StringSerializer(), new ByteArraySerializer())
                .pipeInput("any key", value);
        metrics.gc.committed();
    }

    void send(Topic topic, String value) {
        send(topic, value.getBytes(UTF_8));
    }

    void send(Topic topic, TopicRecord record) {
        send(topic, RecordJson.write(record));
    }

    void pass(Duration time) {
        now = now.plus(time);
        driver.advanceWallClockTime(time);
        metrics.gc.committed();
    }

    /** What was published since the last call. */
    List<KeyValue<String, byte[]>> raw(Topic topic) {
        return raw(topic.named(""));
    }

    List<KeyValue<String, byte[]>> raw(String suffix) {
        return driver.createOutputTopic(PREFIX + suffix, new StringDeserializer(), new ByteArrayDeserializer())
                .readKeyValuesToList();
    }

    <T extends TopicRecord> List<T> read(Topic topic, Class<T> type) throws UnreadableRecordException {
        List<T> records = new ArrayList<>();
        for (KeyValue<String, byte[]> record : raw(topic)) {
            if (record.value != null) {
                RecordJson.read(record.value, type).ifPresent(records::add);
            }
        }
        return records;
    }

    KeyValueStore<String, byte[]> store(String name) {
        return driver.getKeyValueStore(name);
    }

    Map<String, String> contents(String store) {
        Map<String, String> contents = new TreeMap<>();
        try (var all = store(store).all()) {
            all.forEachRemaining(entry -> contents.put(entry.key, new String(entry.value, UTF_8)));
        }
        // The partition's own bookkeeping.
        contents.keySet().removeIf(key -> key.startsWith("/read/"));
        return contents;
    }

    @Override
    public void close() {
        driver.close();
    }
}
