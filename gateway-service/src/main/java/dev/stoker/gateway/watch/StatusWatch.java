package dev.stoker.gateway.watch;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.Status;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.readmodel.ListFilter;
import dev.stoker.gateway.readmodel.StatusChange;
import dev.stoker.gateway.readmodel.StatusIndex;
import dev.stoker.gateway.readmodel.StatusIndex.LatestStatus;
import dev.stoker.gateway.readmodel.StatusSummary;
import dev.stoker.gateway.readmodel.WatchPosition;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Works out what one watch sends next.
 *
 * <p>The reader has a position on its kind's status topic. While it keeps up it gets every change, from its buffer. When it
 * starts, resumes or has fallen behind, it gets a backlog instead: the latest record of each object past its
 * position, from the index. Either way a partition's records go out in offset order, so the id of any event is a
 * position from which any replica can go on. Only {@link #next} changes it, and on one thread at a time.
 */
final class StatusWatch implements Feed {

    /** Kafka keeps a tombstone for a day, so a replica that was rebuilt may not know of older removals. */
    private static final Duration RESUMABLE = Duration.ofHours(12);

    private static final int CHUNK_BYTES = 128 * 1024;

    /**
     * What the watches of one kind read from.
     *
     * @param documents the current statuses of those objects that still exist
     */
    record WatchSource(StatusIndex index, Function<List<ObjectKey>, List<Status>> documents, Clock clock) {}

    /** The data of the events {@code left} and {@code removed}. */
    private record NamespacedName(String namespace, String name) {}

    private final WatchSource source;
    private final ListFilter filter;
    private final WatchBuffer buffer;
    private final Predicate<String> visible;
    private final UnaryOperator<Status> view;
    private final Deque<LatestStatus> backlog = new ArrayDeque<>();
    private WatchPosition position;
    private @Nullable WatchPosition backlogEnd;
    private boolean behind = true;
    private boolean knowsNothing;
    private boolean mustReset;

    /**
     * @param visible whether the reader may see a namespace; it may block
     * @param view a status as the reader may see it; it may block
     * @param from absent: the reader knows nothing, and first gets all that matches
     */
    StatusWatch(
            WatchSource source,
            ListFilter filter,
            WatchBuffer buffer,
            Predicate<String> visible,
            UnaryOperator<Status> view,
            WatchPosition.@Nullable Issued from) {
        this.source = source;
        this.filter = filter;
        this.buffer = buffer;
        this.visible = visible;
        this.view = view;
        this.position = from == null ? WatchPosition.START : from.position();
        this.knowsNothing = from == null;
        this.mustReset = from != null
                && (from.at().isBefore(source.clock().instant().minus(RESUMABLE))
                        || from.at().isBefore(source.index().validSince()));
    }

    @Override
    public boolean offer(StatusChange change) {
        return buffer.offer(change);
    }

    @Override
    public byte[] next(boolean heartbeat) {
        ServerSentEvents events = new ServerSentEvents();
        Map<String, Boolean> verdicts = new HashMap<>();
        Predicate<ObjectKey> shown = key -> verdicts.computeIfAbsent(key.namespace(), visible::test);
        // A replica that merely lags has passed the reader's position by now. This one is from another Kafka.
        if (heartbeat && !source.index().position().includes(position)) {
            mustReset = true;
            behind = true;
        }
        if (!behind && backlogEnd == null) {
            sendChanges(events, shown);
        }
        if (behind) {
            fetchBacklog(events);
        }
        if (backlogEnd != null) {
            sendBacklog(events, shown, backlogEnd);
        }
        if (heartbeat && events.size() == 0) {
            events.heartbeat(id());
        }
        return events.bytes();
    }

    private void sendChanges(ServerSentEvents events, Predicate<ObjectKey> shown) {
        WatchBuffer.Taken taken = buffer.take();
        if (taken.overflowed()) {
            behind = true;
            return;
        }
        for (StatusChange change : taken.changes()) {
            if (!position.includes(change.partition(), change.offset()) && shown.test(change.key())) {
                position = position.with(change.partition(), change.offset());
                Status status = change.status();
                if (status != null && change.after() != null && filter.test(change.after())) {
                    events.event("status", id(), view.apply(status));
                } else {
                    sendGone(events, change.key(), status == null);
                }
            }
        }
        position = position.with(taken.heard());
    }

    private void fetchBacklog(ServerSentEvents events) {
        StatusIndex.Backlog missed = source.index().since(position, filter::covers);
        if (mustReset || (!missed.complete() && !knowsNothing)) {
            position = WatchPosition.START;
            knowsNothing = true;
            events.event("reset", id(), Map.of());
            missed = source.index().since(position, filter::covers);
        }
        backlog.clear();
        missed.changes().stream()
                .filter(latest -> !knowsNothing || latest.matches(filter))
                .sorted(Comparator.comparingLong(LatestStatus::offset))
                .forEach(backlog::add);
        backlogEnd = missed.reached();
        behind = false;
        mustReset = false;
        knowsNothing = false;
    }

    private void sendBacklog(ServerSentEvents events, Predicate<ObjectKey> shown, WatchPosition end) {
        while (events.size() < CHUNK_BYTES / 2 && !backlog.isEmpty()) {
            List<LatestStatus> chunk = new ArrayList<>();
            for (long bytes = 0; bytes < CHUNK_BYTES && !backlog.isEmpty(); ) {
                LatestStatus latest = backlog.remove();
                if (shown.test(latest.key())) {
                    chunk.add(latest);
                    bytes += Math.max(latest.size(), 128);
                }
            }
            send(events, chunk);
        }
        if (backlog.isEmpty()) {
            position = position.with(end);
            backlogEnd = null;
            events.event("synced", id(), null);
        }
    }

    private void send(ServerSentEvents events, List<LatestStatus> chunk) {
        Map<ObjectKey, Status> documents = new HashMap<>();
        source.documents()
                .apply(chunk.stream()
                        .filter(latest -> latest.matches(filter))
                        .map(LatestStatus::key)
                        .toList())
                .forEach(status -> documents.put(ServedKinds.keyOf(status), status));
        for (LatestStatus latest : chunk) {
            position = position.with(latest.partition(), latest.offset());
            StatusSummary summary = latest.summary();
            Status status = documents.get(latest.key());
            if (summary == null || !filter.test(summary)) {
                sendGone(events, latest.key(), summary == null);
            } else if (status != null
                    && status.uid().equals(summary.uid())
                    && status.revision() == summary.revision()) {
                // A newer document is left to its own change, which follows: sent now, it would come before older ones.
                events.event("status", id(), view.apply(status));
            }
        }
    }

    private void sendGone(ServerSentEvents events, ObjectKey key, boolean removed) {
        events.event(removed ? "removed" : "left", id(), new NamespacedName(key.namespace(), key.name()));
    }

    private String id() {
        return position.text(source.clock().instant());
    }
}
