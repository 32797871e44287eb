package dev.stoker.gc.lifecycle.model;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The server's part in the rules.
 *
 * @param startDeadline zero for none
 * @param defaultTtl absent: an application without a TTL stays until it is deleted
 * @param forceTerminationAfter absent: only a request forces a driver out
 */
public record LifecycleSettings(
        Duration startDeadline,
        long disruptionRetries,
        @Nullable Duration defaultTtl,
        @Nullable Duration forceTerminationAfter) {}
