package dev.stoker.gc.lifecycle.model;

import dev.stoker.spec.sizing.SparkDefaults;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The server's part in the rules.
 *
 * @param startDeadline zero for none
 * @param defaultTtl absent: an application without a TTL stays until it is deleted
 * @param forceTerminationAfter absent: only a request forces a driver out
 * @param historyUrls absent: attempts have no link to a history server
 * @param sparkDefaults those that the submitter applies, since they count in a queue's charge
 */
public record LifecycleSettings(
        Duration startDeadline,
        long disruptionRetries,
        @Nullable Duration defaultTtl,
        @Nullable Duration forceTerminationAfter,
        @Nullable HistoryUrlFormat historyUrls,
        SparkDefaults sparkDefaults) {

    /** Settings without Spark defaults. */
    public LifecycleSettings(
            Duration startDeadline,
            long disruptionRetries,
            @Nullable Duration defaultTtl,
            @Nullable Duration forceTerminationAfter,
            @Nullable HistoryUrlFormat historyUrls) {
        this(startDeadline, disruptionRetries, defaultTtl, forceTerminationAfter, historyUrls, SparkDefaults.NONE);
    }

    /** Settings without a history server. */
    public LifecycleSettings(
            Duration startDeadline,
            long disruptionRetries,
            @Nullable Duration defaultTtl,
            @Nullable Duration forceTerminationAfter) {
        this(startDeadline, disruptionRetries, defaultTtl, forceTerminationAfter, null);
    }
}
