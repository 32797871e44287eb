package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What happened in Kubernetes, on the driver-status topic. Reports may come twice, late and out of order. */
public sealed interface DriverReport extends TopicRecord {
    AttemptId id();

    /** When it was noticed. */
    Instant at();

    /**
     * From the submitter: the pod and all that it owns exist.
     *
     * @param warnings what the API server warned of when they were created
     */
    record DriverCreated(
            AttemptId id,
            Instant at,
            String podName,
            String podUid,
            @Nullable String sparkApplicationId,
            @Nullable SparkUi ui,
            @Nullable List<String> warnings)
            implements DriverReport {
        public static final int MAX_WARNINGS = 10;

        /** A report without warnings. */
        public DriverCreated(
                AttemptId id,
                Instant at,
                String podName,
                String podUid,
                @Nullable String sparkApplicationId,
                @Nullable SparkUi ui) {
            this(id, at, podName, podUid, sparkApplicationId, ui, null);
        }
    }

    /**
     * From the submitter: creating or deleting the driver has to wait, and is tried again.
     *
     * @param unwatched it is from the watcher instead, which may not read the pod
     */
    record DriverBlocked(
            AttemptId id,
            Instant at,
            String message,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean unwatched) implements DriverReport {
        /** The submitter's. */
        public DriverBlocked(AttemptId id, Instant at, String message) {
            this(id, at, message, false);
        }
    }

    /** From the submitter: Spark or Kubernetes refused the driver for good. A pod may exist nonetheless. */
    record SubmissionFailed(AttemptId id, Instant at, String message) implements DriverReport {}

    /** From the submitter, after a {@link DriverOrder.RemoveDriver}: this attempt has no pod and will get none. */
    record DriverRemoved(AttemptId id, Instant at) implements DriverReport {}

    /** From the submitter, after a {@link DriverOrder.RemoveStray}: that pod is deleted. */
    record StrayRemoved(AttemptId id, Instant at, String podUid) implements DriverReport {}

    /**
     * From the submitter, after an {@link DriverOrder.InspectDriver}: what the API server says of the pod now.
     *
     * @param askedAt the order's
     * @param trouble why the pod could not be read, in which case the rest says nothing
     * @param podUid absent where the attempt has no pod
     * @param startedAt when the Spark container started, once it has
     * @param ended whether the Spark container has ended, or the pod has without it
     * @param executors how many run
     */
    record DriverInspected(
            AttemptId id,
            Instant at,
            Instant askedAt,
            @Nullable String trouble,
            @Nullable String podUid,
            @Nullable Instant startedAt,
            boolean ready,
            boolean ended,
            int executors)
            implements DriverReport {}

    /**
     * From the watcher: the driver pod as it is now.
     *
     * @param version the pod's resource version, by which a report from a watcher that was frozen is known as old
     * @param startedAt when the Spark container started, once it has
     * @param terminating whether its deletion has begun
     * @param holdsResources whether the pod is not yet in a final phase, as when a sidecar outlives the driver
     * @param waiting why it does not run yet, in Kubernetes' words
     * @param outcome set once the Spark container has ended, or the pod has without it
     * @param requests what the pod requests, once it has a node
     * @param keepingLog whether the watcher is still reading the ended driver's log. It reports again when it has
     */
    record DriverObserved(
            AttemptId id,
            Instant at,
            String podName,
            String podUid,
            long version,
            @Nullable String node,
            @Nullable Instant startedAt,
            boolean ready,
            boolean terminating,
            boolean holdsResources,
            @Nullable String waiting,
            @Nullable Outcome outcome,
            @Nullable ResourceRequests requests,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean keepingLog)
            implements DriverReport {

        /** A report that says nothing of requests or the log. */
        public DriverObserved(
                AttemptId id,
                Instant at,
                String podName,
                String podUid,
                long version,
                @Nullable String node,
                @Nullable Instant startedAt,
                boolean ready,
                boolean terminating,
                boolean holdsResources,
                @Nullable String waiting,
                @Nullable Outcome outcome) {
            this(
                    id,
                    at,
                    podName,
                    podUid,
                    version,
                    node,
                    startedAt,
                    ready,
                    terminating,
                    holdsResources,
                    waiting,
                    outcome,
                    null,
                    false);
        }
    }

    /** From the watcher: the pod no longer exists. The outcome is the best that is known. */
    record DriverGone(AttemptId id, Instant at, String podName, String podUid, Outcome outcome)
            implements DriverReport {}

    /**
     * From the watcher, coalesced: the attempt's executors now. The totals of ended ones start over when another
     * watcher takes over, which {@code epoch} tells: gc adds up the epochs.
     *
     * @param waiting why executors do not run, in Kubernetes' words
     * @param requests what the live executors that have a node request together
     * @param exits the latest executors that were lost, oldest first
     * @param cure for what they wait for
     */
    record ExecutorsObserved(
            AttemptId id,
            Instant at,
            String epoch,
            ExecutorCounts executors,
            @Nullable String waiting,
            @Nullable ResourceRequests requests,
            @Nullable List<ExecutorExit> exits,
            @Nullable Cure cure)
            implements DriverReport {

        /** A report of the counts alone. */
        public ExecutorsObserved(
                AttemptId id, Instant at, String epoch, ExecutorCounts executors, @Nullable String waiting) {
            this(id, at, epoch, executors, waiting, null, null, null);
        }
    }

    /** From the watcher, once for each pod: an executor was preempted or evicted. */
    record ExecutorDisrupted(AttemptId id, Instant at, String podName, Reason reason, String message)
            implements DriverReport {}
}
