package dev.stoker.kafka;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The delays of one retry loop. Each is a share of the time waited so far, between a shortest and a longest delay.
 * Jitter then takes up to a quarter off, so that replicas do not retry in step and no delay exceeds its stated value.
 * Not thread-safe.
 */
public final class JitteredBackoff {
    private static final double MOST_JITTER = 0.25;

    private final long shortestNanos;
    private final long longestNanos;
    private final double share;
    private long waitedNanos;

    private JitteredBackoff(Duration shortest, Duration longest, double share) {
        this.shortestNanos = shortest.toNanos();
        this.longestNanos = longest.toNanos();
        this.share = share;
    }

    public static JitteredBackoff fixed(Duration delay) {
        return new JitteredBackoff(delay, delay, 0);
    }

    /** The shortest delay twice, and then double the one before. */
    public static JitteredBackoff doubling(Duration shortest, Duration longest) {
        return new JitteredBackoff(shortest, longest, 1);
    }

    /** @param share of the time waited so far: with 0.125, a recovery is noticed at most an eighth of the outage late */
    public static JitteredBackoff growing(Duration shortest, Duration longest, double share) {
        return new JitteredBackoff(shortest, longest, share);
    }

    public Duration next() {
        long delay = Math.min(Math.max((long) (waitedNanos * share), shortestNanos), longestNanos);
        waitedNanos += delay;
        return Duration.ofNanos(
                delay - (long) (delay * ThreadLocalRandom.current().nextDouble(MOST_JITTER)));
    }

    public void sleep() throws InterruptedException {
        Thread.sleep(next().toMillis());
    }

    /** Starts again from the shortest delay, as after a success. */
    public void reset() {
        waitedNanos = 0;
    }
}
