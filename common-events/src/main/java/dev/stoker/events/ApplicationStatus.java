package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import dev.stoker.spec.Format;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The status document. Its size is bounded however long the application lives, and it holds no secret value.
 *
 * @param revision grows with every document published for this uid
 * @param reason why the last attempt ended, while no other has started
 * @param attempt the current or last attempt, from 1; 0 for an application that was suspended before its first
 * @param attempts the last 20, oldest first, the current one included. On the topic, those before the last two
 *     have no log tail and a short message: see {@link ArchivedAttempt}
 * @param deleting whether it is removed as soon as its driver is gone
 * @param resource the custom resource that owns it, at the generation that was last applied
 */
@RecordBuilder
@RecordBuilder.Options(addStaticBuilder = false)
public record ApplicationStatus(
        String namespace,
        String name,
        String uid,
        long revision,
        Format format,
        State state,
        @Nullable Reason reason,
        String message,
        int attempt,
        List<Attempt> attempts,
        @Nullable Driver driver,
        ExecutorCounts executors,
        List<String> warnings,
        Map<String, String> labels,
        Instant submittedAt,
        @Nullable Instant startedAt,
        @Nullable Instant finishedAt,
        @Nullable Instant nextAttemptAt,
        @Nullable Instant expiresAt,
        Instant updatedAt,
        boolean deleting,
        @Nullable ResourceRef resource)
        implements Status, ApplicationStatusBuilder.With {

    public ApplicationKey key() {
        return new ApplicationKey(namespace, name);
    }

    /**
     * One run.
     *
     * @param requestedAt when gc asked for its driver
     * @param startedAt when its Spark container started
     * @param logTail the log's last lines, where it failed
     * @param missedDeadline which deadline ended it, where the reason is {@link Reason#START_TIMED_OUT}
     */
    @RecordBuilder
    @RecordBuilder.Options(addStaticBuilder = false)
    public record Attempt(
            int number,
            @Nullable Reason reason,
            @Nullable Integer exitCode,
            @Nullable String message,
            @Nullable String node,
            Instant requestedAt,
            @Nullable Instant startedAt,
            @Nullable Instant finishedAt,
            @Nullable String logTail,
            @Nullable StartDeadline missedDeadline)
            implements ApplicationStatusAttemptBuilder.With {
        /** An attempt that names no missed deadline. */
        public Attempt(
                int number,
                @Nullable Reason reason,
                @Nullable Integer exitCode,
                @Nullable String message,
                @Nullable String node,
                Instant requestedAt,
                @Nullable Instant startedAt,
                @Nullable Instant finishedAt,
                @Nullable String logTail) {
            this(number, reason, exitCode, message, node, requestedAt, startedAt, finishedAt, logTail, null);
        }
    }

    /** The deadlines of an attempt's start, in the order in which they apply. */
    public enum StartDeadline {
        @JsonEnumDefaultValue
        DRIVER_START,
        DRIVER_READY,
        EXECUTORS_START
    }

    /**
     * The current or last attempt's driver pod, once it has been created.
     *
     * @param container the name of its Spark container
     * @param gone whether the pod no longer exists
     */
    public record Driver(
            String podName,
            String podUid,
            String container,
            @Nullable String node,
            boolean ready,
            boolean gone,
            @Nullable String sparkApplicationId,
            @Nullable String uiUrl,
            @Nullable SparkUi ui) {}
}
