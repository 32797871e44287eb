package dev.stoker.system.benchmark;

import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Records;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Counts the committed records that are written from now on to an installation's topics, gc's changelogs included. */
final class TopicWrites {
    private final Installation stoker;
    private final Map<TopicPartition, Long> start;

    TopicWrites(Installation stoker) {
        this.stoker = stoker;
        try (var consumer = consumer(stoker.records())) {
            start = consumer.endOffsets(partitions(consumer, topic -> topic.startsWith(stoker.name() + ".")));
        }
    }

    static KafkaConsumer<String, byte[]> consumer(Records records) {
        Map<String, Object> settings = records.settings();
        settings.put("isolation.level", "read_committed");
        return new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
    }

    static List<TopicPartition> partitions(KafkaConsumer<?, ?> consumer, Predicate<String> topics) {
        return consumer.listTopics().values().stream()
                .flatMap(List::stream)
                .filter(info -> topics.test(info.topic()))
                .map(info -> new TopicPartition(info.topic(), info.partition()))
                .toList();
    }

    /** The records so far and their size, divided by the number of operations that caused them. */
    String per(int operations) {
        Map<String, Integer> counts = new TreeMap<>();
        long bytes = 0;
        try (var consumer = consumer(stoker.records())) {
            consumer.assign(start.keySet());
            start.forEach(consumer::seek);
            Map<TopicPartition, Long> ends = consumer.endOffsets(start.keySet());
            while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
                for (var record : consumer.poll(Duration.ofMillis(100))) {
                    counts.merge(record.topic().substring(stoker.name().length() + 1), 1, Integer::sum);
                    bytes += record.serializedKeySize() + Math.max(0, record.serializedValueSize());
                }
            }
        }
        return String.format(
                Locale.ROOT,
                "%.1f records, %.1f kB (%s)",
                counts.values().stream().mapToDouble(count -> count).sum() / operations,
                bytes / 1000.0 / operations,
                counts.entrySet().stream()
                        .map(count -> String.format(
                                Locale.ROOT, "%s %.1f", count.getKey(), (double) count.getValue() / operations))
                        .collect(Collectors.joining(", ")));
    }
}
