package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import java.util.Collections;
import java.util.Map;

/**
 * An attempt's executors.
 *
 * @param failed how many ended in an error of their own
 * @param preempted how many were preempted or evicted
 * @param pods the phase of at most {@link #MAX_PODS} executor pods by name, live ones first
 */
public record ExecutorCounts(
        int pending, int running, long succeeded, long failed, long preempted, Map<String, Phase> pods) {
    public static final int MAX_PODS = 1000;
    public static final ExecutorCounts NONE = new ExecutorCounts(0, 0, 0, 0, 0, Map.of());

    /** For people: an executor that Spark removed is in no total, but is listed as completed. */
    public long finished() {
        return Math.max(succeeded, Collections.frequency(pods.values(), Phase.COMPLETED));
    }

    /** An executor pod's phase, in the words of kubeflow's {@code executorState}. */
    public enum Phase {
        /** Also what a phase of a later release reads as. */
        @JsonEnumDefaultValue
        PENDING,
        RUNNING,
        COMPLETED,
        FAILED
    }
}
