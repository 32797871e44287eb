package dev.stoker.backup.cut;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.function.LongSupplier;

/**
 * How long a backup waits for the services.
 *
 * @param pause lets a moment pass between two looks
 */
public record Patience(InstantSource clock, Runnable pause) {
    private static final Duration WITHOUT_PROGRESS = Duration.ofSeconds(5);
    private static final Duration WITH_PROGRESS = Duration.ofSeconds(30);
    private static final Duration FOR_CUT = Duration.ofSeconds(60);

    /** Returns when no work is left, or when the service that should do it seems to be down or far behind. */
    void awaitZero(LongSupplier workLeft) {
        Deadline overall = after(WITH_PROGRESS);
        Deadline idle = after(WITHOUT_PROGRESS);
        long left = workLeft.getAsLong();
        while (left > 0 && !overall.hasPassed() && !idle.hasPassed()) {
            pause.run();
            long before = left;
            left = workLeft.getAsLong();
            if (left < before) {
                idle = after(WITHOUT_PROGRESS);
            }
        }
    }

    Deadline forCut() {
        return after(FOR_CUT);
    }

    private Deadline after(Duration time) {
        Instant end = clock.instant().plus(time);
        return () -> clock.instant().isAfter(end);
    }

    interface Deadline {
        boolean hasPassed();
    }
}
