package dev.stoker.cli.api;

import java.time.Duration;
import java.util.function.Consumer;

/** Pauses that double up to five seconds, for as long as a limit allows. */
public final class RetryBackoff {
    private static final Duration LONGEST = Duration.ofSeconds(5);

    private final Consumer<Duration> sleep;
    private Duration next = Duration.ofMillis(100);
    private Duration spent = Duration.ZERO;

    public RetryBackoff(Consumer<Duration> sleep) {
        this.sleep = sleep;
    }

    /** Counts time that passed outside the pauses, as in a request that hung. */
    void spend(Duration time) {
        spent = spent.plus(time);
    }

    /** Pauses, and returns whether to try again. */
    public boolean pauseWithin(Duration limit) {
        return pauseWithin(limit, Duration.ZERO);
    }

    boolean pauseWithin(Duration limit, Duration atLeast) {
        Duration pause = atLeast.compareTo(next) > 0 ? atLeast : next;
        spend(pause);
        if (spent.compareTo(limit) > 0) {
            return false;
        }
        sleep.accept(pause);
        next = next.multipliedBy(2).compareTo(LONGEST) < 0 ? next.multipliedBy(2) : LONGEST;
        return true;
    }
}
