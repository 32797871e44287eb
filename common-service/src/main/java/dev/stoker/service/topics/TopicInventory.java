package dev.stoker.service.topics;

import dev.stoker.events.RecordJson;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which topics an installation's state belongs to. gc keeps it in partition 0 of a compacted topic of its own, and every
 * service compares it with the topics that are there. Keys and JSON are a stored format.
 *
 * @param topics by suffix
 * @param published by gc's partition
 */
public record TopicInventory(Map<String, Entry> topics, Map<Integer, Published> published) {
    public static final String SUFFIX = "gc-topics";

    static final TopicInventory EMPTY = new TopicInventory(Map.of(), Map.of());

    private static final String TOPIC = "topic/";
    private static final String PUBLISHED = "published/";

    /** @param anew whether it took the place of one that was lost */
    public record Entry(String id, int partitions, boolean anew) {}

    /** The ids of the topics made anew for which one partition of gc has published again all that it can. */
    public record Published(Set<String> ids) {}

    public static String keyOfPublished(int partition) {
        return PUBLISHED + partition;
    }

    static String keyOfTopic(String suffix) {
        return TOPIC + suffix;
    }

    /** From the latest value of each key. It passes over records that a later release or another program has written. */
    static TopicInventory of(Map<String, byte[]> records) {
        Map<String, Entry> topics = new HashMap<>();
        Map<Integer, Published> published = new HashMap<>();
        records.forEach((key, value) -> {
            if (key.startsWith(TOPIC)) {
                topics.compute(key.substring(TOPIC.length()), (suffix, none) -> read(value, Entry.class));
            } else if (key.matches(PUBLISHED + "\\d{1,9}")) {
                published.compute(
                        Integer.valueOf(key.substring(PUBLISHED.length())),
                        (partition, none) -> read(value, Published.class));
            }
        });
        return new TopicInventory(Map.copyOf(topics), Map.copyOf(published));
    }

    /** The suffixes of the topics for which that partition of gc has yet to publish. */
    Set<String> unpublished(int partition) {
        Set<String> done =
                published.getOrDefault(partition, new Published(Set.of())).ids();
        return topics.entrySet().stream()
                .filter(topic -> topic.getValue().anew()
                        && !done.contains(topic.getValue().id()))
                .map(Map.Entry::getKey)
                .collect(Collectors.toUnmodifiableSet());
    }

    Published complete() {
        return new Published(
                topics.values().stream().filter(Entry::anew).map(Entry::id).collect(Collectors.toUnmodifiableSet()));
    }

    private static <T> @Nullable T read(byte[] json, Class<T> type) {
        try {
            return RecordJson.mapper().readValue(json, type);
        } catch (IOException e) {
            return null;
        }
    }
}
