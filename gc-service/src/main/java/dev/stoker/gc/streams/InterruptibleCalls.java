package dev.stoker.gc.streams;

import org.jspecify.annotations.Nullable;

/** Lets one thread interrupt another inside a blocking call, and nowhere else. It takes one call at a time. */
final class InterruptibleCalls {
    private @Nullable Thread caller;
    private boolean interrupted;

    void run(Runnable call) {
        synchronized (this) {
            caller = Thread.currentThread();
        }
        try {
            call.run();
        } finally {
            leave();
        }
    }

    synchronized void interrupt() {
        if (caller != null) {
            interrupted = true;
            caller.interrupt();
        }
    }

    /** Kafka's clients set the flag again, which would cut short the caller's cleanup too. */
    private synchronized void leave() {
        caller = null;
        if (interrupted) {
            interrupted = false;
            Thread.interrupted();
        }
    }
}
