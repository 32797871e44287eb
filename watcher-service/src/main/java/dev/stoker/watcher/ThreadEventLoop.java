package dev.stoker.watcher;

import dev.stoker.watcher.tracking.EventLoop;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** The loop on a real thread and a real clock. Tasks that come after it is closed are dropped. */
final class ThreadEventLoop implements EventLoop, AutoCloseable {
    private static final Logger LOG = Logger.getLogger(ThreadEventLoop.class);

    private final Clock clock;
    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(
            1, task -> new Thread(task, "tracker"), new ThreadPoolExecutor.DiscardPolicy());

    ThreadEventLoop(Clock clock) {
        this.clock = clock;
    }

    @Override
    public Instant now() {
        return clock.instant();
    }

    @Override
    public void execute(Runnable task) {
        after(Duration.ZERO, task);
    }

    @Override
    public void after(Duration delay, Runnable task) {
        var unused = thread.schedule(() -> run(task), delay.toNanos(), TimeUnit.NANOSECONDS);
    }

    private static void run(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            LOG.error("Tracking a pod failed", e);
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
