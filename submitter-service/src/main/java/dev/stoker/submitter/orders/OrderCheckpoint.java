package dev.stoker.submitter.orders;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.jspecify.annotations.Nullable;

/**
 * Which of a partition's orders are carried out: all before {@code offset} but the {@code open} ones. It is stored as
 * the group's committed offset and its metadata, so one order that is stuck for days holds back no other. It only
 * saves work: without it every latest order is looked at again.
 */
record OrderCheckpoint(long offset, Set<Long> open) {
    static final OrderCheckpoint NONE = new OrderCheckpoint(0, Set.of());

    private static final String PREFIX = "open:";
    private static final Pattern METADATA = Pattern.compile(PREFIX + "([0-9,]*)(?:@(.+))?");

    /** As many as fit into the broker's default of 4,096 bytes of metadata. */
    private static final int MAX_OPEN = 200;

    static OrderCheckpoint of(long position, LongStream unfinished) {
        List<Long> first = unfinished.sorted().limit(MAX_OPEN + 1).boxed().toList();
        return first.size() > MAX_OPEN
                ? new OrderCheckpoint(first.get(MAX_OPEN), Set.copyOf(first.subList(0, MAX_OPEN)))
                : new OrderCheckpoint(position, Set.copyOf(first));
    }

    /** An offset that a tool has set, or that outlived its topic, says nothing about what is done. */
    static OrderCheckpoint read(@Nullable OffsetAndMetadata committed, long end, String topicId) {
        if (committed == null || committed.offset() > end) {
            return NONE;
        }
        Matcher metadata = METADATA.matcher(committed.metadata());
        if (!metadata.matches() || !topicId.equals(Objects.requireNonNullElse(metadata.group(2), topicId))) {
            return NONE;
        }
        return new OrderCheckpoint(
                committed.offset(),
                Arrays.stream(metadata.group(1).split(",", -1))
                        .filter(offset -> !offset.isEmpty())
                        .map(Long::valueOf)
                        .collect(Collectors.toUnmodifiableSet()));
    }

    boolean isDone(long recordOffset) {
        return recordOffset < offset && !open.contains(recordOffset);
    }

    OffsetAndMetadata toCommit(String topicId) {
        return new OffsetAndMetadata(
                offset,
                open.stream().sorted().map(String::valueOf).collect(Collectors.joining(",", PREFIX, "@" + topicId)));
    }
}
