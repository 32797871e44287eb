package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import com.fasterxml.jackson.annotation.JsonValue;

/** Why an attempt ended. */
public enum Reason {
    COMPLETED("Completed"),
    /** Also what a reason of a later release reads as: the attempt has ended, and its message says how. */
    @JsonEnumDefaultValue
    DRIVER_ERROR("DriverError"),
    OUT_OF_MEMORY("OutOfMemory"),
    SUBMISSION_FAILED("SubmissionFailed"),
    START_TIMED_OUT("StartTimedOut"),
    TIMED_OUT("TimedOut"),
    PREEMPTED("Preempted"),
    EVICTED("Evicted"),
    DRIVER_DELETED("DriverDeleted"),
    SUPERSEDED("Superseded"),
    STOPPED("Stopped"),
    SUSPENDED("Suspended");

    private final String word;

    Reason(String word) {
        this.word = word;
    }

    @JsonValue
    @Override
    public String toString() {
        return word;
    }
}
