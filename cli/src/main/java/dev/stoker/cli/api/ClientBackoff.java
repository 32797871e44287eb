package dev.stoker.cli.api;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/**
 * The pauses of every retry in the CLI. They double up to five seconds, for as long as a limit allows. Each is shortened
 * by up to a half at random, so that clients which lost a gateway together do not come back together.
 */
public final class ClientBackoff {
    private static final Duration LONGEST = Duration.ofSeconds(5);

    private final Consumer<Duration> sleep;
    private Duration next = Duration.ofMillis(100);
    private Duration spent = Duration.ZERO;

    public ClientBackoff(Consumer<Duration> sleep) {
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
        Duration jittered = next.minusMillis(ThreadLocalRandom.current().nextLong(next.toMillis() / 2));
        Duration pause = atLeast.compareTo(jittered) > 0 ? atLeast : jittered;
        spend(pause);
        if (spent.compareTo(limit) > 0) {
            return false;
        }
        sleep.accept(pause);
        next = next.multipliedBy(2).compareTo(LONGEST) < 0 ? next.multipliedBy(2) : LONGEST;
        return true;
    }
}
