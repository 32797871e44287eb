package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.stoker.spec.Workload;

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
     */
    record RunDriver(
            AttemptId id,
            Workload workload,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean running) implements DriverOrder {
        /** The order for a driver that has not started. */
        public RunDriver(AttemptId id, Workload workload) {
            this(id, workload, false);
        }

        @Override
        public String podName() {
            return workload.podName();
        }
    }

    /** The attempt has ended and its pod stays; {@code removeExecutors} deletes executors that outlive it. */
    record KeepDriver(AttemptId id, String podName, boolean removeExecutors) implements DriverOrder {}

    /** Delete this attempt's driver, or never create it; answered by {@link DriverReport.DriverRemoved}. */
    record RemoveDriver(AttemptId id, String podName, boolean force) implements DriverOrder {}

    /**
     * Delete exactly this pod, which no live attempt owns; answered by {@link DriverReport.StrayRemoved}. It has a key of
     * its own, so that it never displaces the application's order.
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
