package dev.stoker.events;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How a driver ended.
 *
 * @param logTail the Spark container's last lines, where it failed
 */
public record Outcome(
        Reason reason,
        @Nullable Integer exitCode,
        String message,
        @Nullable Instant finishedAt,
        @Nullable String logTail) {}
