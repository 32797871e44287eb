package dev.stoker.gateway.readmodel;

import dev.stoker.gateway.GatewayConfig;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A summary of each removed application that is still remembered, in memory and in list order. Lists read without a lock. */
@Singleton
class RemovedIndex {
    private static final Comparator<Listed> FIRST_REMOVED = Comparator.comparing(RemovedIndex::removedAt)
            .thenComparing(listed -> listed.summary().uid());

    private final Duration retention;
    private final int limit;
    private final Clock clock;
    private final Map<String, Listed> byUid = new HashMap<>();
    private final NavigableSet<Listed> byRemoval = new TreeSet<>(FIRST_REMOVED);
    private final NavigableMap<PageCursor, Listed> newestFirst = new ConcurrentSkipListMap<>(PageCursor.NEWEST_FIRST);
    private final Set<String> namespaces = ConcurrentHashMap.newKeySet();
    private volatile Instant crowdedOutUntil = Instant.MIN;

    @Inject
    RemovedIndex(GatewayConfig config, Clock clock) {
        this(config.historyRetention(), config.historyLimit(), clock);
    }

    RemovedIndex(Duration retention, int limit, Clock clock) {
        this.retention = retention;
        this.limit = limit;
        this.clock = clock;
    }

    /** Whatever was removed after this is remembered. */
    Instant completeSince() {
        return Collections.max(List.of(crowdedOutUntil, clock.instant().minus(retention)));
    }

    /** Returns the uids of those that it forgets in turn. */
    synchronized List<String> add(Collection<Listed> removed) {
        for (Listed listed : removed) {
            Optional.ofNullable(byUid.get(listed.summary().uid())).ifPresent(this::forget);
            byUid.put(listed.summary().uid(), listed);
            byRemoval.add(listed);
            newestFirst.put(PageCursor.of(listed.summary()), listed);
            namespaces.add(listed.summary().key().namespace());
        }
        List<String> forgotten = new ArrayList<>();
        Instant oldest = clock.instant().minus(retention);
        while (!byRemoval.isEmpty()
                && (byRemoval.size() > limit || removedAt(byRemoval.first()).isBefore(oldest))) {
            Listed first = byRemoval.first();
            crowdedOutUntil = Collections.max(List.of(crowdedOutUntil, removedAt(first)));
            forget(first);
            forgotten.add(first.summary().uid());
        }
        return forgotten;
    }

    private void forget(Listed listed) {
        byUid.remove(listed.summary().uid());
        byRemoval.remove(listed);
        newestFirst.remove(PageCursor.of(listed.summary()), listed);
    }

    /** Newest first. */
    Stream<Listed> after(@Nullable PageCursor cursor) {
        Instant oldest = clock.instant().minus(retention);
        return (cursor == null ? newestFirst : newestFirst.tailMap(cursor, false))
                .values().stream().filter(listed -> !removedAt(listed).isBefore(oldest));
    }

    Set<String> namespaces() {
        return namespaces;
    }

    synchronized void clear() {
        byUid.clear();
        byRemoval.clear();
        newestFirst.clear();
        namespaces.clear();
        crowdedOutUntil = Instant.MIN;
    }

    private static Instant removedAt(Listed listed) {
        return Objects.requireNonNull(listed.summary().removedAt());
    }
}
