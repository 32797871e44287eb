package dev.stoker.events;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A driver or executor that was preempted or evicted. One for each pod, on the preemptions topic.
 *
 * @param role {@code driver} or {@code executor}
 * @param reason {@code Preempted} or {@code Evicted}
 * @param cause the signal that told, such as {@code PreemptionByScheduler}
 * @param by the preemptor, where known: {@code namespace/name} of a pod, or what the scheduler names
 */
public record Preemption(
        String namespace,
        String name,
        String uid,
        int attempt,
        Instant at,
        String pod,
        String podUid,
        String role,
        @Nullable String node,
        Reason reason,
        String cause,
        @Nullable String by,
        String message)
        implements TopicRecord {}
