package dev.stoker.events;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One line of the history of an object that is no application, on the events topic.
 *
 * @param kind as in {@link ObjectKey}
 * @param sequence from 1 for each uid
 * @param reason one CamelCase word
 * @param warning whether it is bad news
 */
public record ObjectEvent(
        String kind,
        String namespace,
        String name,
        String uid,
        long sequence,
        Instant at,
        String reason,
        String message,
        boolean warning,
        @Nullable String requestId,
        @Nullable String user)
        implements TopicRecord {}
