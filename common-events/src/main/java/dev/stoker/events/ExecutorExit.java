package dev.stoker.events;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An executor that failed, was preempted or was evicted while its driver ran.
 *
 * @param reason {@code OutOfMemory}, {@code Preempted}, {@code Evicted} or {@code Error}
 * @param message how it ended, in one line
 */
public record ExecutorExit(
        String podName, Instant at, String reason, @Nullable Integer exitCode, String message) {
    /** How many of an attempt's exits are kept: the latest. */
    public static final int MAX_KEPT = 10;

    public static final String OUT_OF_MEMORY = "OutOfMemory";
    public static final String ERROR = "Error";
}
