package dev.stoker.watcher.rules;

import dev.stoker.events.Reason;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The cluster took a pod away.
 *
 * @param reason {@code Preempted} or {@code Evicted}
 * @param cause the signal that told
 * @param by the preemptor, where known
 * @param at when it began, where known
 * @param preemptorToCome whether an Event that names the preemptor is usually still to come
 */
public record PodDisruption(
        Reason reason,
        String cause,
        @Nullable String by,
        String message,
        @Nullable Instant at,
        boolean preemptorToCome) {}
