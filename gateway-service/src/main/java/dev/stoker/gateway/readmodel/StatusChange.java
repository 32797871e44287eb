package dev.stoker.gateway.readmodel;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.Status;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One record of a status topic.
 *
 * @param before what had this key until now, if anything
 * @param after like the status, absent where the object was removed
 * @param size the document's length in bytes
 */
public record StatusChange(
        ObjectKey key,
        @Nullable StatusSummary before,
        @Nullable StatusSummary after,
        @Nullable Status status,
        int partition,
        long offset,
        int size) {

    /** Whether the object matched before this change, or does after it. */
    public boolean concerns(Predicate<StatusSummary> filter) {
        return (before != null && filter.test(before)) || (after != null && filter.test(after));
    }
}
