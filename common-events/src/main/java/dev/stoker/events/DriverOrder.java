package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.stoker.spec.Workload;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What should exist in Kubernetes now, on the compacted drivers topic. Only the latest for a key counts. */
public sealed interface DriverOrder extends TopicRecord {
    AttemptId id();

    String podName();

    /** The record's key. */
    default String key() {
        return id().key().toString();
    }

    /**
     * Create this attempt's driver, once. Holds secret values.
     *
     * @param running the driver has started, so its UI is to get the Service that was left until then
     * @param podUid the pod is known to have been created, and is never created again
     * @param owner the SparkApplication object that is to own the pod
     * @param retry the restart policy has asked for an attempt since a user last did; set only with an owner
     * @param reportAgain the submitter's report of the pod may have been lost with its topic
     */
    record RunDriver(
            AttemptId id,
            Workload workload,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean running,
            @Nullable String podUid,
            @Nullable ResourceRef owner,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean retry,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean reportAgain)
            implements DriverOrder {
        /** An order that is given for the first time. */
        public RunDriver(
                AttemptId id,
                Workload workload,
                boolean running,
                @Nullable String podUid,
                @Nullable ResourceRef owner,
                boolean retry) {
            this(id, workload, running, podUid, owner, retry, false);
        }

        /** The order for a driver that no object owns. */
        public RunDriver(AttemptId id, Workload workload, boolean running, @Nullable String podUid) {
            this(id, workload, running, podUid, null, false);
        }

        /** The order for a driver whose pod is not known. */
        public RunDriver(AttemptId id, Workload workload, boolean running) {
            this(id, workload, running, null);
        }

        /** The order for a driver that has not started. */
        public RunDriver(AttemptId id, Workload workload) {
            this(id, workload, false);
        }

        /** The same order, to be answered even if it was before. */
        public RunDriver askingForReport() {
            return new RunDriver(id, workload, running, podUid, owner, retry, true);
        }

        @Override
        public String podName() {
            return workload.podName();
        }
    }

    /** The attempt has ended and its pod stays; {@code removeExecutors} deletes executors that outlive it. */
    record KeepDriver(AttemptId id, String podName, boolean removeExecutors) implements DriverOrder {}

    /**
     * Delete this attempt's driver, or never create it; answered by {@link DriverReport.DriverRemoved}.
     *
     * @param podUid tells the pod where its labels no longer do
     */
    record RemoveDriver(
            AttemptId id,
            String podName,
            boolean force,
            @Nullable String podUid) implements DriverOrder {
        /** The order for a driver whose pod is not known. */
        public RemoveDriver(AttemptId id, String podName, boolean force) {
            this(id, podName, force, null);
        }
    }

    /**
     * Read this attempt's pod from the API server, once; answered by {@link DriverReport.DriverInspected}.
     *
     * @param container the name of its Spark container
     */
    record InspectDriver(
            AttemptId id, String podName, @Nullable String podUid, String container, Instant askedAt)
            implements DriverOrder {
        @Override
        public String key() {
            return keyOf(id.key());
        }

        /** The key of an application's inspection. */
        public static String keyOf(ApplicationKey application) {
            return application + "/inspection";
        }
    }

    /**
     * Leave this pod alone and follow it: it has this installation's labels, and Kafka has no record of its attempt.
     * It has the key of the {@link RemoveStray} that an administrator may replace it with.
     *
     * @param since when gc first heard of it
     * @param startedAt when its Spark container started
     * @param reason how it ended
     */
    record UnknownDriver(
            AttemptId id,
            String podName,
            String podUid,
            Instant since,
            @Nullable String node,
            @Nullable Instant startedAt,
            @Nullable Reason reason,
            @Nullable Integer exitCode)
            implements DriverOrder {
        @Override
        public String key() {
            return RemoveStray.keyOf(id, podUid);
        }
    }

    /**
     * Delete exactly this pod, which no live attempt owns; answered by {@link DriverReport.StrayRemoved}. It has a key of
     * its own, so that it never displaces the application's order.
     *
     * @param id with attempt 0, it names only a SparkApplication object. The pod is then spared unless it is that object's
     */
    record RemoveStray(AttemptId id, String podName, String podUid) implements DriverOrder {
        @Override
        public String key() {
            return keyOf(id, podUid);
        }

        /** The key of the order for that pod. */
        public static String keyOf(AttemptId id, String podUid) {
            return id.key() + "/" + podUid;
        }
    }
}
