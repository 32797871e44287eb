package dev.stoker.gateway.resources;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Works on keys, each by one thread at a time and with a rest after every turn. However often a key is added before or
 * during its turn, one more turn follows. Work that reports failure is repeated after a growing pause.
 */
final class WorkQueue<K> implements AutoCloseable {
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(15);
    private static final int MAX_DOUBLINGS = 10;

    private final ScheduledThreadPoolExecutor threads;
    private final Duration rest;
    private final Predicate<K> work;
    private final Set<K> wanted = new HashSet<>();
    private final Set<K> taken = new HashSet<>();
    private final Map<K, ScheduledFuture<?>> alarms = new HashMap<>();

    /** {@code work} returns whether it succeeded. */
    WorkQueue(int workers, Duration rest, Predicate<K> work) {
        this.rest = rest;
        this.work = work;
        threads = new ScheduledThreadPoolExecutor(workers, WorkQueue::daemon, new ThreadPoolExecutor.DiscardPolicy());
        threads.setRemoveOnCancelPolicy(true);
    }

    synchronized void add(K key) {
        wanted.add(key);
        if (taken.add(key)) {
            threads.execute(() -> turn(key, 0));
        }
    }

    /** Adds the key after a while, unless it gets a turn before then. */
    synchronized void addAfter(K key, Duration delay) {
        cancel(alarms.put(key, threads.schedule(() -> add(key), delay.toMillis() + 1, TimeUnit.MILLISECONDS)));
    }

    /** Keys that wait for a turn. */
    synchronized int backlog() {
        return wanted.size();
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }

    private void turn(K key, int failures) {
        if (!begin(key)) {
            return;
        }
        boolean done = false;
        try {
            done = work.test(key);
        } finally {
            finish(key, done ? 0 : Math.min(MAX_DOUBLINGS, failures + 1));
        }
    }

    private synchronized boolean begin(K key) {
        if (!wanted.remove(key)) {
            taken.remove(key);
            return false;
        }
        cancel(alarms.remove(key));
        return true;
    }

    private synchronized void finish(K key, int failures) {
        long pause = rest.toMillis();
        if (failures > 0) {
            wanted.add(key);
            pause = Math.min(LONGEST_PAUSE.toMillis(), Math.max(1, pause) << failures);
        }
        var unused = threads.schedule(() -> turn(key, failures), pause, TimeUnit.MILLISECONDS);
    }

    private static void cancel(@Nullable ScheduledFuture<?> alarm) {
        if (alarm != null) {
            alarm.cancel(false);
        }
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "resources");
        thread.setDaemon(true);
        return thread;
    }
}
