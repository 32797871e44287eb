package dev.stoker.gateway.http;

import java.util.concurrent.atomic.AtomicLong;

/** A bound on what many requests hold together. */
final class CapacityLimit {

    private final long limit;
    private final AtomicLong used = new AtomicLong();

    CapacityLimit(long limit) {
        this.limit = limit;
    }

    long used() {
        return used.get();
    }

    Reservation reserve() {
        return new Reservation();
    }

    /** One request's part. */
    final class Reservation {
        private long held;
        private boolean released;

        /** False, with nothing taken, where the budget is spent or this reservation was released. */
        synchronized boolean take(long amount) {
            if (released) {
                return false;
            }
            if (used.addAndGet(amount) > limit) {
                used.addAndGet(-amount);
                return false;
            }
            held += amount;
            return true;
        }

        synchronized void release() {
            used.addAndGet(-held);
            held = 0;
            released = true;
        }
    }
}
