package dev.stoker.gateway.readmodel;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.QueueStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The members of each queue, in order. gc would have to publish every waiting application anew whenever the first is
 * admitted, so positions are counted here instead.
 *
 * <p>Each queue is a sorted array: a position is a binary search, and a change moves at most 20,000 references, which
 * takes microseconds. An application outside every queue never takes the lock.
 */
final class QueueIndex {
    private final Map<ObjectKey, List<QueueRank>> queues = new HashMap<>();

    static ObjectKey key(String namespace, String queue) {
        return new ObjectKey(QueueStatus.KIND, namespace, queue);
    }

    /** Takes in a change of one application. */
    void apply(ObjectKey application, @Nullable QueuePlace before, @Nullable QueuePlace after) {
        if (Objects.equals(before, after)) {
            return;
        }
        synchronized (this) {
            if (before != null) {
                queues.computeIfPresent(key(application.namespace(), before.name()), (queue, members) -> {
                    members.remove(Collections.binarySearch(members, QueueRank.of(before, application.name())));
                    return members.isEmpty() ? null : members;
                });
            }
            if (after != null) {
                List<QueueRank> members =
                        queues.computeIfAbsent(key(application.namespace(), after.name()), queue -> new ArrayList<>());
                QueueRank rank = QueueRank.of(after, application.name());
                members.add(countBefore(members, rank), rank);
            }
        }
    }

    /** From 1. The application need not be in the index, which may be a moment behind or ahead of its document. */
    synchronized int position(ObjectKey application, QueuePlace place) {
        return 1
                + countBefore(
                        members(key(application.namespace(), place.name())), QueueRank.of(place, application.name()));
    }

    /** A copy of the members that come after a cursor. */
    synchronized List<QueueRank> after(ObjectKey queue, @Nullable QueueRank cursor) {
        List<QueueRank> members = members(queue);
        int found = cursor == null ? -1 : Collections.binarySearch(members, cursor);
        return new ArrayList<>(members.subList(found < 0 ? -found - 1 : found + 1, members.size()));
    }

    /** When the application that has waited longest joined. With priorities, it need not be the first. */
    synchronized Optional<Instant> waitingSince(ObjectKey queue) {
        return members(queue).stream()
                .takeWhile(member -> !member.admitted())
                .map(QueueRank::since)
                .min(Comparator.naturalOrder());
    }

    synchronized void clear() {
        queues.clear();
    }

    private List<QueueRank> members(ObjectKey queue) {
        return queues.getOrDefault(queue, List.of());
    }

    private static int countBefore(List<QueueRank> members, QueueRank rank) {
        int found = Collections.binarySearch(members, rank);
        return found < 0 ? -found - 1 : found;
    }
}
