package dev.stoker.gateway.readmodel;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.State;
import dev.stoker.events.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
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

    /** An object, and the record that its status came from. */
    record Entry(StatusSummary summary, int partition, long offset, int size) {}

    /**
     * The latest record of one name.
     *
     * @param summary absent where the object was removed
     */
    public record Latest(ObjectKey key, @Nullable StatusSummary summary, int partition, long offset, int size) {}

    /**
     * What changed between two positions, in no order.
     *
     * @param complete false where removals since then are no longer known
     */
    public record Backlog(List<Latest> changes, WatchPosition reached, boolean complete) {}

    private final Map<ObjectKey, Entry> byKey = new ConcurrentHashMap<>();
    private final NavigableMap<PageCursor, Entry> newestFirst = new ConcurrentSkipListMap<>();
    private final Set<String> namespaces = ConcurrentHashMap.newKeySet();
    private final Map<State, Long> byState = new ConcurrentHashMap<>();
    private final Map<ObjectKey, Latest> removals = new LinkedHashMap<>();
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
        removals.clear();
        forgotten = WatchPosition.START;
        position = WatchPosition.START;
    }

    public WatchPosition position() {
        return position;
    }

    /** The latest record of each matching name that {@code from} does not include. */
    public synchronized Backlog since(WatchPosition from, Predicate<ObjectKey> names) {
        List<Latest> changes = new ArrayList<>();
        for (Entry entry : byKey.values()) {
            ObjectKey key = entry.summary().key();
            if (!from.includes(entry.partition(), entry.offset()) && names.test(key)) {
                changes.add(new Latest(key, entry.summary(), entry.partition(), entry.offset(), entry.size()));
            }
        }
        removals.values().stream()
                .filter(removal -> !from.includes(removal.partition(), removal.offset()) && names.test(removal.key()))
                .forEach(changes::add);
        return new Backlog(changes, position, from.includes(forgotten));
    }

    /** Takes in one record of the status topic. */
    public synchronized StatusChange apply(
            ObjectKey key, @Nullable Status status, int partition, long offset, int size) {
        Entry now = status == null ? null : new Entry(StatusSummary.of(status), partition, offset, size);
        Entry before = now == null ? byKey.remove(key) : byKey.put(now.summary().key(), now);
        PageCursor place = now == null ? null : PageCursor.of(now.summary());
        removals.remove(key);
        if (now == null) {
            remember(new Latest(key, null, partition, offset, 0));
        } else {
            newestFirst.put(place, now);
            namespaces.add(now.summary().key().namespace());
            addToCount(now.summary(), 1);
        }
        if (before != null) {
            addToCount(before.summary(), -1);
            if (!PageCursor.of(before.summary()).equals(place)) {
                newestFirst.remove(PageCursor.of(before.summary()));
            }
        }
        position = position.with(partition, offset);
        return new StatusChange(
                key,
                before == null ? null : before.summary(),
                now == null ? null : now.summary(),
                status,
                partition,
                offset,
                size);
    }

    @Nullable
    StatusSummary find(ObjectKey key) {
        Entry entry = byKey.get(key);
        return entry == null ? null : entry.summary();
    }

    Collection<Entry> after(@Nullable PageCursor cursor) {
        return (cursor == null ? newestFirst : newestFirst.tailMap(cursor, false)).values();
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

    private void remember(Latest removal) {
        removals.put(removal.key(), removal);
        if (removals.size() > REMEMBERED_REMOVALS) {
            Latest oldest = removals.values().iterator().next();
            removals.remove(oldest.key());
            forgotten = forgotten.with(oldest.partition(), oldest.offset());
        }
    }
}
