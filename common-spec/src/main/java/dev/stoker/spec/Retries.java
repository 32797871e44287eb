package dev.stoker.spec;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.jspecify.annotations.Nullable;

/** How retries are counted and spaced. Each format has its own way, which its users rely on. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Retries.Linear.class, name = "Linear"),
    @JsonSubTypes.Type(value = Retries.Constant.class, name = "Constant"),
    @JsonSubTypes.Type(value = Retries.Spaced.class, name = "Spaced")
})
public sealed interface Retries {

    /** kubeflow: runs and submissions are counted apart; the wait grows with the failures in a row. */
    record Linear(long onFailure, long failureIntervalMillis, long onSubmissionFailure, long submissionIntervalMillis)
            implements Retries {}

    /**
     * Apache: one limit on all restarts, finer limits on failures in a row, and a fixed wait after the end.
     *
     * @param counterResetMillis an attempt that lasts this long starts the counters over; absent: never
     */
    record Constant(
            long maxRestarts,
            long backoffMillis,
            @Nullable Long counterResetMillis,
            @Nullable Long maxOnFailure,
            @Nullable Long failureBackoffMillis,
            @Nullable Long maxOnSchedulingFailure,
            @Nullable Long schedulingBackoffMillis)
            implements Retries {}

    /** watsonx.data: one limit, and a least distance between the starts of two attempts. */
    record Spaced(long maxRetries, long minIntervalMillis) implements Retries {
        /** What every format gives with the restart policy Never, under which nothing is counted. */
        public static final Spaced NONE = new Spaced(0, 0);
    }
}
