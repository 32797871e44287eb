package dev.stoker.events;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One line of an application's history, on the events topic.
 *
 * @param sequence from 1 for each uid
 * @param reason one CamelCase word, such as {@code Submitted}, {@code DriverRunning} or {@code Preempted}
 * @param state the application's state after it
 * @param warning whether it is bad news
 */
public record ApplicationEvent(
        String namespace,
        String name,
        String uid,
        long sequence,
        Instant at,
        String reason,
        String message,
        State state,
        int attempt,
        boolean warning,
        @Nullable String requestId,
        @Nullable String user)
        implements TopicRecord {}
