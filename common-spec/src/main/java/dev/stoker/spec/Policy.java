package dev.stoker.spec;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/**
 * When an application is restarted, given up and cleaned up. An absent value means the server's default.
 *
 * @param disruptionRetries how often a preempted or evicted attempt is retried without spending a failure retry
 */
@RecordBuilder
@RecordBuilder.Options(addStaticBuilder = false)
public record Policy(
        Restart restart,
        Retries retries,
        @Nullable Long disruptionRetries,
        Deadlines deadlines,
        Retention retention,
        Executors executors)
        implements PolicyBuilder.With {

    /** No restart and no deadline, and the driver stays. */
    public static final Policy RUN_ONCE = new Policy(
            Restart.NEVER,
            Retries.Spaced.NONE,
            null,
            Deadlines.DEFAULT,
            new Retention(Retain.ALWAYS, null, null),
            Executors.NONE);

    /** The same policy with another TTL. */
    public Policy withTtlMillis(@Nullable Long ttlMillis) {
        return withRetention(retention.withTtlMillis(ttlMillis));
    }

    /** Which endings call for another attempt. */
    public enum Restart {
        NEVER,
        ON_FAILURE,
        ON_INFRASTRUCTURE_FAILURE,
        ALWAYS
    }

    /** After which outcomes the last driver pod stays. */
    public enum Retain {
        ALWAYS,
        ON_FAILURE,
        NEVER
    }

    /**
     * Time limits; 0 switches one off.
     *
     * @param startMillis from the attempt's start until the Spark container runs; absent: the server's deadline
     * @param readyMillis from then until the pod is ready; absent: none
     * @param executorStartMillis from then until {@link Executors#initial} executors run; absent: none
     * @param runMillis from the first driver's start, over all attempts; absent: none
     * @param forceTerminationMillis how long a driver may stay terminating, where the server allows forcing it out
     */
    @RecordBuilder
    @RecordBuilder.Options(addStaticBuilder = false)
    public record Deadlines(
            @Nullable Long startMillis,
            @Nullable Long readyMillis,
            @Nullable Long executorStartMillis,
            @Nullable Long runMillis,
            @Nullable Long forceTerminationMillis)
            implements PolicyDeadlinesBuilder.With {
        public static final Deadlines DEFAULT = new Deadlines(null, null, null, null, null);
    }

    /**
     * What stays after the end.
     *
     * @param driverMillis how long a retained driver stays; absent: until the application is removed
     * @param ttlMillis how long the application stays; absent: the server's default TTL
     * @param whileSidecarsRun whether a retained driver stays although other containers of its pod run on
     * @param executors whether the executors of a retained driver stay although they run on
     */
    @RecordBuilder
    @RecordBuilder.Options(addStaticBuilder = false)
    public record Retention(
            Retain driver,
            @Nullable Long driverMillis,
            @Nullable Long ttlMillis,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean whileSidecarsRun,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean executors)
            implements PolicyRetentionBuilder.With {
        /** A retention that keeps nothing that runs. */
        public Retention(Retain driver, @Nullable Long driverMillis, @Nullable Long ttlMillis) {
            this(driver, driverMillis, ttlMillis, false, false);
        }
    }

    /** Executor counts by which health is judged; 0 is no threshold. They are not Spark settings. */
    public record Executors(int initial, int minimum, int maximum) {
        public static final Executors NONE = new Executors(0, 0, 0);
    }
}
