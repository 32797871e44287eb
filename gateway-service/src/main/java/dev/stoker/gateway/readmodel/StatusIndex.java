package dev.stoker.gateway.readmodel;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.State;
import dev.stoker.events.Status;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A summary of every object of one kind, in memory and in list order.
 *
 * <p>Lists combine states, label selectors, a part of the name and the caller's namespaces. No set of SQL indexes
 * serves every combination, and each would be rewritten with every status; a scan of the summaries serves them all.
 * Lists read without a lock. Only a watch's backlog takes the writer's, to be exact for one position.
 */
public class StatusIndex {

    static final int REMEMBERED_REMOVALS = 10_000;

    /**
     * The latest record of one name.
     *
     * @param summary absent where the object was removed
     */
    public record LatestStatus(ObjectKey key, @Nullable StatusSummary summary, int partition, long offset, int size) {
        public boolean matches(Predicate<StatusSummary> filter) {
            return summary != null && filter.test(summary);
        }
    }

    /**
     * What changed between two positions, in no order.
     *
     * @param complete false where removals since then are no longer known
     */
    public record Backlog(List<LatestStatus> changes, WatchPosition reached, boolean complete) {}

    private final Map<ObjectKey, LatestStatus> byKey = new ConcurrentHashMap<>();
    private final NavigableMap<PageCursor, LatestStatus> newestFirst =
            new ConcurrentSkipListMap<>(PageCursor.NEWEST_FIRST);
    private final Set<String> namespaces = ConcurrentHashMap.newKeySet();
    private final Map<State, Long> byState = new ConcurrentHashMap<>();
    private final QueueIndex queues = new QueueIndex();
    private final Map<ObjectKey, LatestStatus> removals = new LinkedHashMap<>();
    private WatchPosition forgotten = WatchPosition.START;
    private volatile WatchPosition position = WatchPosition.START;
    private volatile Instant validSince = Instant.MIN;

    /** A position that was issued before this may be one on another status topic. */
    public Instant validSince() {
        return validSince;
    }

    void validSince(Instant now) {
        validSince = now;
    }

    synchronized void clear() {
        byKey.clear();
        newestFirst.clear();
        namespaces.clear();
        byState.clear();
        queues.clear();
        removals.clear();
        forgotten = WatchPosition.START;
        position = WatchPosition.START;
    }

    public WatchPosition position() {
        return position;
    }

    /** The latest record of each matching name that {@code from} does not include. */
    public synchronized Backlog since(WatchPosition from, Predicate<ObjectKey> names) {
        List<LatestStatus> changes = Stream.concat(byKey.values().stream(), removals.values().stream())
                .filter(latest -> !from.includes(latest.partition(), latest.offset()) && names.test(latest.key()))
                .toList();
        return new Backlog(changes, position, from.includes(forgotten));
    }

    /** Takes in one record of the status topic. */
    public synchronized StatusChange apply(
            ObjectKey key, @Nullable Status status, int partition, long offset, int size) {
        StatusSummary before = find(key);
        StatusSummary after = status == null ? null : StatusSummary.of(status);
        removals.remove(key);
        if (after == null) {
            byKey.remove(key);
            remember(new LatestStatus(key, null, partition, offset, 0));
        } else {
            LatestStatus latest = new LatestStatus(after.key(), after, partition, offset, size);
            byKey.put(after.key(), latest);
            newestFirst.put(PageCursor.of(after), latest);
            namespaces.add(after.key().namespace());
            addToCount(after, 1);
        }
        if (before != null) {
            addToCount(before, -1);
            if (after == null || !PageCursor.of(before).equals(PageCursor.of(after))) {
                newestFirst.remove(PageCursor.of(before));
            }
        }
        queues.apply(key, before == null ? null : before.place(), after == null ? null : after.place());
        position = position.with(partition, offset);
        return new StatusChange(key, before, after, status, partition, offset, size);
    }

    @Nullable
    StatusSummary find(ObjectKey key) {
        LatestStatus latest = byKey.get(key);
        return latest == null ? null : latest.summary();
    }

    /** The objects that exist, newest first. */
    Collection<LatestStatus> after(@Nullable PageCursor cursor) {
        return (cursor == null ? newestFirst : newestFirst.tailMap(cursor, false)).values();
    }

    /** The members of a queue, in its order. */
    Stream<LatestStatus> members(QueueFilter queue, @Nullable QueueRank cursor) {
        QueueRank from = cursor == null && Objects.equals(queue.waiting(), false) ? QueueRank.END_OF_WAITING : cursor;
        return queues.after(QueueIndex.key(queue.namespace(), queue.name()), from).stream()
                .map(rank -> byKey.get(new ObjectKey(ObjectKey.APPLICATIONS, queue.namespace(), rank.name())))
                .filter(Objects::nonNull);
    }

    QueueIndex queues() {
        return queues;
    }

    Set<String> namespaces() {
        return Set.copyOf(namespaces);
    }

    long count(State state) {
        return byState.getOrDefault(state, 0L);
    }

    private void addToCount(StatusSummary summary, long change) {
        if (summary.state() != null) {
            byState.merge(summary.state(), change, Long::sum);
        }
    }

    private void remember(LatestStatus removal) {
        removals.put(removal.key(), removal);
        if (removals.size() > REMEMBERED_REMOVALS) {
            LatestStatus oldest = removals.values().iterator().next();
            removals.remove(oldest.key());
            forgotten = forgotten.with(oldest.partition(), oldest.offset());
        }
    }
}
