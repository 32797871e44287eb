package dev.stoker.gateway.http;

import java.util.concurrent.atomic.AtomicLong;

/** A bound on what many requests hold together. */
final class Budget {

    private final long limit;
    private final AtomicLong used = new AtomicLong();

    Budget(long limit) {
        this.limit = limit;
    }

    long used() {
        return used.get();
    }

    Claim claim() {
        return new Claim();
    }

    /** One request's part. */
    final class Claim {
        private long held;
        private boolean released;

        /** False, with nothing taken, where the budget is spent or this claim is over. */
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
