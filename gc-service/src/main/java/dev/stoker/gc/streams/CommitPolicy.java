package dev.stoker.gc.streams;

import dev.stoker.service.BurstDetector;
import java.util.function.LongSupplier;

/** Says which records get a commit of their own, and which share the next one of the interval. Not for several threads. */
final class CommitPolicy {
    /** A record that has waited this long came out of a backlog. */
    private static final long BEHIND_MILLIS = 100;

    private final LongSupplier millis;
    private final BurstDetector bursts;

    CommitPolicy(LongSupplier millis) {
        this.millis = millis;
        this.bursts = new BurstDetector(millis);
    }

    /**
     * Counts one record. The rate alone would mislead: slow commits hold it down, and a burst would pass for a trickle.
     *
     * @param sentAt the record's timestamp; a sender's wrong clock hides a backlog, so its records share commits too
     */
    boolean commitsAtOnce(long sentAt) {
        return !bursts.count() && Math.abs(millis.getAsLong() - sentAt) < BEHIND_MILLIS;
    }
}
