package dev.stoker.watcher;

import dev.stoker.watcher.tracking.EventLoop;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.PriorityQueue;

/** A loop whose time passes only when the test says so. */
public final class FakeEventLoop implements EventLoop {
    private record Timer(Instant due, long order, Runnable task) {}

    private final PriorityQueue<Timer> timers =
            new PriorityQueue<>(Comparator.comparing(Timer::due).thenComparing(Timer::order));
    private Instant now = TestPod.START;
    private long scheduled;

    @Override
    public Instant now() {
        return now;
    }

    @Override
    public void execute(Runnable task) {
        after(Duration.ZERO, task);
    }

    @Override
    public void after(Duration delay, Runnable task) {
        timers.add(new Timer(now.plus(delay), scheduled++, task));
    }

    public void pass(Duration time) {
        Instant end = now.plus(time);
        while (!timers.isEmpty() && !timers.peek().due().isAfter(end)) {
            Timer timer = timers.remove();
            now = timer.due();
            timer.task().run();
        }
        now = end;
    }

    public boolean isIdle() {
        return timers.isEmpty();
    }
}
