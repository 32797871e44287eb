package dev.stoker.gateway;

import java.util.concurrent.atomic.AtomicLong;

/** A bound on what many requests hold together. */
public final class CapacityLimit {

    private final long limit;
    private final AtomicLong used = new AtomicLong();

    public CapacityLimit(long limit) {
        this.limit = limit;
    }

    public long used() {
        return used.get();
    }

    public Reservation reserve() {
        return new Reservation();
    }

    /** One request's part. */
    public final class Reservation {
        private long held;
        private boolean released;

        /** False, with nothing taken, where the limit is reached or this reservation was released. */
        public synchronized boolean take(long amount) {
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

        public synchronized void release() {
            used.addAndGet(-held);
            held = 0;
            released = true;
        }
    }
}
