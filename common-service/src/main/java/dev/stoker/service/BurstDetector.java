package dev.stoker.service;

import java.util.function.LongSupplier;

/**
 * Tells a burst from a trickle, as a leaky bucket does. A lone record should leave at once. In a burst, most of the CPU
 * would then go to round trips and commits, which records that wait a moment can share. Not thread-safe.
 */
public final class BurstDetector {
    /** Up to one record in this time is a trickle. */
    private static final double MILLIS_EACH = 20;

    /** How many records beyond a trickle make a burst: more than one application causes at a time. */
    private static final double THRESHOLD = 8;

    /** Bounds how long a burst is still reported after it has ended. */
    private static final double CAPACITY = 24;

    private final LongSupplier millis;
    private double level;
    private long last;

    public BurstDetector(LongSupplier millis) {
        this.millis = millis;
        this.last = millis.getAsLong();
    }

    /** Counts one record, and says whether it is part of a burst. */
    public boolean count() {
        long now = millis.getAsLong();
        double leaked = Math.max(0, now - last) / MILLIS_EACH;
        level = Math.min(CAPACITY, Math.max(0, level - leaked) + 1);
        last = now;
        return level > THRESHOLD;
    }
}
