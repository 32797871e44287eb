package dev.stoker.gateway.resources.status;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What an object's present status says, whoever wrote it.
 *
 * @param runs how many drivers it has had
 * @param attempt the number of its last attempt, from 1, whether or not that had a driver
 * @param driverPod the name of the last one
 * @param endedAt when it finished, where the status tells
 */
public record CurrentStatus(
        Phase phase,
        long runs,
        long attempt,
        @Nullable String driverPod,
        @Nullable Instant endedAt) {

    /** The operators' states, by what a successor must do about them. */
    public enum Phase {
        /** No status yet. */
        NEW,
        /** A run is due and has not begun. */
        WAITING,
        /** A driver was created and not seen to end. */
        LIVE,
        /** The driver succeeded, and the restart policy was not yet applied. */
        SUCCEEDING,
        /** The driver failed, and the restart policy was not yet applied. */
        FAILING,
        FINISHED
    }
}
