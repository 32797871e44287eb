package dev.stoker.submitter.dispatch;

import java.time.Duration;

/** Work for one key, done in turns. A turn may block; between turns a job holds no thread. */
public interface Job {
    /** What follows a turn. */
    sealed interface Next {}

    /** The job is finished. */
    record Done() implements Next {}

    /**
     * Another turn after a delay.
     *
     * @param paced whether the delay grows with the number of such jobs in the namespace, which bounds their calls
     */
    record Again(Duration delay, boolean paced) implements Next {}

    Next run();

    /** The job's namespace has finished no turn for a while. May be called during a turn, and must not block. */
    void stalled();
}
