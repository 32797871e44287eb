package dev.stoker.watcher.evidence;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One thing that Kubernetes said about a pod.
 *
 * @param at when it was said, where the source tells
 * @param related the other object that an Event names, as {@code namespace/name}
 */
public record Signal(
        Source source,
        String reason,
        String message,
        @Nullable Instant at,
        @Nullable String related) {

    /** Where it was said. */
    public enum Source {
        /** The pod's condition of that name, while it is true. */
        DISRUPTION_TARGET,
        /** Kueue's condition of that name, while it is true. */
        TERMINATION_TARGET,
        /** The pod's {@code Ready} condition, while it is false. */
        NOT_READY,
        /** The pod's {@code status.reason}. */
        POD_STATUS,
        NORMAL_EVENT,
        WARNING_EVENT
    }

    public boolean isEvent() {
        return source == Source.NORMAL_EVENT || source == Source.WARNING_EVENT;
    }

    /** As kubectl would show it. */
    public String words() {
        return words(reason, message);
    }

    /** A reason and its message, either of which may be empty. */
    public static String words(String reason, String message) {
        return reason.isEmpty() || message.isEmpty() ? reason + message : reason + ": " + message;
    }
}
