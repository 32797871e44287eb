package dev.stoker.connectors.work;

import java.time.Duration;

/** The work for one key of a {@link WorkQueue}, done in turns. A turn may block; between turns a task holds no thread. */
@FunctionalInterface
public interface Task {
    /** What follows a turn. */
    sealed interface Next {}

    /** The task is finished. */
    record Done() implements Next {}

    /**
     * Another turn after a delay. A newer task for the key does not wait for the delay.
     *
     * @param paced whether the delay grows with the number of such tasks in the lane, which bounds their calls
     */
    record Again(Duration delay, boolean paced) implements Next {}

    /** Another turn after a backoff that grows with the key's failures in a row. A newer task waits for it too. */
    record Failed() implements Next {}

    Next run();

    /** The task's lane has finished no turn for a while. May be called during a turn, and must not block. */
    default void stalled() {}
}
