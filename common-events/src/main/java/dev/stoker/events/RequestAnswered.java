package dev.stoker.events;

import dev.stoker.spec.Fault;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * gc's answer to a request, on the events topic.
 *
 * @param status the application after the decision; absent where there is none, or none any more
 */
public record RequestAnswered(
        String requestId,
        @Nullable String namespace,
        @Nullable String name,
        Instant at,
        Result result,
        String message,
        List<Fault> faults,
        List<String> warnings,
        @Nullable ApplicationStatus status)
        implements TopicRecord {

    /** What became of a request. */
    public enum Result {
        /** A new application. */
        CREATED,
        /** The spec was replaced. */
        UPDATED,
        /** It was already as asked. */
        UNCHANGED,
        /** Its idempotency key or request id was seen before; nothing was done again. */
        REPEATED,
        /** A stop, restart, suspend, resume or delete was taken. */
        DONE,
        /** The name is taken, or the application's state or owner does not allow it. */
        CONFLICT,
        NOT_FOUND,
        INVALID
    }
}
