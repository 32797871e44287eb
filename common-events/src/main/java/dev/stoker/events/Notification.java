package dev.stoker.events;

import dev.stoker.spec.Subscription;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A message that is due to a webhook destination, on the events topic.
 *
 * @param id the same for every destination and every delivery of one event
 * @param state the application's, after the event
 * @param message the application's message, with the cause
 */
public record Notification(
        String id,
        String destination,
        Subscription.Occasion occasion,
        Instant at,
        String namespace,
        String name,
        String uid,
        int attempt,
        State state,
        @Nullable Reason reason,
        String message,
        @Nullable AttemptError error,
        Map<String, String> labels)
        implements TopicRecord {}
