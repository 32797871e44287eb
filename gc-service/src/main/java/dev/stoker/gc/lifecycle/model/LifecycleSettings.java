package dev.stoker.gc.lifecycle.model;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The server's part in the rules.
 *
 * @param startDeadline zero for none
 * @param defaultTtl absent: an application without a TTL stays until it is deleted
 * @param forceTerminationAfter absent: only a request forces a driver out
 * @param historyUrls absent: attempts have no link to a history server
 */
public record LifecycleSettings(
        Duration startDeadline,
        long disruptionRetries,
        @Nullable Duration defaultTtl,
        @Nullable Duration forceTerminationAfter,
        @Nullable HistoryUrlFormat historyUrls) {

    /** Settings without a history server. */
    public LifecycleSettings(
            Duration startDeadline,
            long disruptionRetries,
            @Nullable Duration defaultTtl,
            @Nullable Duration forceTerminationAfter) {
        this(startDeadline, disruptionRetries, defaultTtl, forceTerminationAfter, null);
    }
}
