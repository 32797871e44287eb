package dev.stoker.events;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@code status} in the {@link ObjectStatus} of a SparkQueue. An absent limit is none.
 *
 * @param running how many applications hold a place
 * @param used their charges together
 * @param next the first ten that wait, in order
 * @param message what the first of them lacks, or why the queue admits none
 */
public record QueueStatus(
        Limits limits, int running, ResourceRequests used, int waiting, List<String> next, String message) {

    /** The kind in a queue's {@link ObjectKey}. */
    public static final String KIND = "queues";

    /** A queue's spec. */
    public record Limits(
            @Nullable Integer maxApplications,
            @Nullable Long cpuMillis,
            @Nullable Long memoryBytes,
            @Nullable Integer maxWaiting) {}

    public static QueueStatus of(ObjectStatus queue) {
        return RecordJson.mapper().convertValue(queue.status(), QueueStatus.class);
    }
}
