package dev.stoker.watcher.tracking;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;

/** The one thread on which all of the watcher's state is touched, and its time. */
public interface EventLoop extends Executor {

    Instant now();

    /** Runs the task after a delay. A timer is never cancelled: it checks whether it is still needed. */
    void after(Duration delay, Runnable task);
}
