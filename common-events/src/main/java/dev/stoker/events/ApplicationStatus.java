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
 * @param usage of all its attempts, also those that are no longer listed
 * @param executorTimeline its executors over time, oldest first, in at most 60 samples; absent until it has had one
 * @param removedAt set only in an {@link ArchivedApplication}
 * @param displayName its {@code spark.app.name}, where the manifest gives one that is not its name
 * @param queue its place in a queue, while it waits for one or holds one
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
        @Nullable ResourceRef resource,
        @Nullable Usage usage,
        @Nullable List<ExecutorSample> executorTimeline,
        @Nullable Instant removedAt,
        @Nullable String displayName,
        @Nullable QueuePlace queue)
        implements Status, ApplicationStatusBuilder.With {

    /** A status with only the fields of the first release. */
    public ApplicationStatus(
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
            @Nullable ResourceRef resource) {
        this(
                namespace,
                name,
                uid,
                revision,
                format,
                state,
                reason,
                message,
                attempt,
                attempts,
                driver,
                executors,
                warnings,
                labels,
                submittedAt,
                startedAt,
                finishedAt,
                nextAttemptAt,
                expiresAt,
                updatedAt,
                deleting,
                resource,
                null,
                null,
                null,
                null,
                null);
    }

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
     * @param error the root cause, where it failed and one was found
     * @param historyUrl its page on the history server
     * @param waitMillis from {@code requestedAt} until it started, or ended without starting; absent until then
     * @param durationMillis from its start to its end; absent until then
     * @param usage of its driver and executors; absent until the driver has a node
     * @param executorExits the latest executors that it lost, oldest first; absent where there is none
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
            @Nullable StartDeadline missedDeadline,
            @Nullable AttemptError error,
            @Nullable String sparkApplicationId,
            @Nullable String historyUrl,
            @Nullable Long waitMillis,
            @Nullable Long durationMillis,
            @Nullable Usage usage,
            @Nullable List<ExecutorExit> executorExits)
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
            this(
                    number,
                    reason,
                    exitCode,
                    message,
                    node,
                    requestedAt,
                    startedAt,
                    finishedAt,
                    logTail,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null);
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
     * @param historyUrl its page on the history server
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
            @Nullable SparkUi ui,
            @Nullable String historyUrl) {

        /** A driver without a link to a history server. */
        public Driver(
                String podName,
                String podUid,
                String container,
                @Nullable String node,
                boolean ready,
                boolean gone,
                @Nullable String sparkApplicationId,
                @Nullable String uiUrl,
                @Nullable SparkUi ui) {
            this(podName, podUid, container, node, ready, gone, sparkApplicationId, uiUrl, ui, null);
        }
    }
}
