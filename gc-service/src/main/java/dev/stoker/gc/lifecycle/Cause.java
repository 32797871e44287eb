package dev.stoker.gc.lifecycle;

import dev.stoker.events.Reason;

/** The kinds of ending that restart policies tell apart. */
enum Cause {
    SUCCESS,
    FAILURE,
    /** The driver pod or its first executors did not start in time. */
    SLOW_START,
    /** Kubernetes refused the driver, or did not take it in time. */
    SUBMISSION,
    DISRUPTION;

    static Cause of(Reason reason) {
        return switch (reason) {
            case COMPLETED -> SUCCESS;
            case SUBMISSION_FAILED -> SUBMISSION;
            case START_TIMED_OUT -> SLOW_START;
            case PREEMPTED, EVICTED -> DISRUPTION;
            default -> FAILURE;
        };
    }
}
