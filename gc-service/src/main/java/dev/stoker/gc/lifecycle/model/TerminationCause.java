package dev.stoker.gc.lifecycle.model;

import dev.stoker.events.Reason;

/** The kinds of ending that restart policies tell apart. */
public enum TerminationCause {
    SUCCESS,
    FAILURE,
    /** The driver pod or its first executors did not start in time. */
    SLOW_START,
    /** Kubernetes refused the driver, or did not take it in time. */
    SUBMISSION,
    DISRUPTION;

    public static TerminationCause of(Reason reason) {
        return switch (reason) {
            case COMPLETED -> SUCCESS;
            case SUBMISSION_FAILED -> SUBMISSION;
            case START_TIMED_OUT -> SLOW_START;
            case PREEMPTED, EVICTED -> DISRUPTION;
            default -> FAILURE;
        };
    }
}
