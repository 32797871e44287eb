package dev.stoker.submitter.dispatch;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Gives jobs their turns.
 *
 * <ul>
 *   <li>A key has at most one job, the latest, and at most one turn at a time. A job that is replaced gets no further
 *       turn, and its successor starts once its current one is over.
 *   <li>Each namespace has its own queues and its own bound. The bound on all turns never holds back a namespace's
 *       first, so namespaces that hang cannot stop another.
 *   <li>Urgent jobs go before retries and housekeeping, which get every fourth turn so that they do not starve.
 * </ul>
 */
public final class Dispatcher implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Dispatcher.class);
    private static final Duration PACE = Duration.ofMillis(20);
    private static final Duration LONGEST_DELAY = Duration.ofSeconds(30);
    private static final Duration SHUTDOWN_GRACE = Duration.ofSeconds(5);
    private static final Job.Next AFTER_A_BUG = new Job.Again(Duration.ofSeconds(5), true);

    /**
     * @param perNamespace turns at a time in one namespace
     * @param total turns at a time beyond which a namespace gets only one
     * @param stallAfter how long a busy namespace may go without finishing a turn before its jobs are told
     */
    public record Limits(int perNamespace, int total, Duration stallAfter) {
        public Limits {
            if (perNamespace < 1 || total < 1) {
                throw new IllegalArgumentException("The submitter's concurrency must be at least 1");
            }
        }
    }

    private enum State {
        QUEUED,
        RUNNING,
        SLEEPING,
        GONE
    }

    private static final class Slot {
        final String key;

        @Nullable
        Job job;

        boolean urgent;
        State state = State.QUEUED;

        Slot(String key) {
            this.key = key;
        }
    }

    /** One namespace. Its queues may hold slots that are no longer {@code QUEUED}, which are skipped. */
    private static final class Lane {
        final Map<String, Slot> slots = new HashMap<>();
        final Queue<Slot> urgent = new ArrayDeque<>();
        final Queue<Slot> others = new ArrayDeque<>();
        int running;
        int paced;
        long turns;
        long lastProgress;

        @Nullable
        Slot poll() {
            return urgent.isEmpty() || (turns % 4 == 3 && !others.isEmpty()) ? others.poll() : urgent.poll();
        }
    }

    private final Limits limits;
    private final Map<String, Lane> lanes = new HashMap<>();
    private final ExecutorService workers = Executors.newCachedThreadPool(work -> daemon(work, "submit"));
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(work -> daemon(work, "submit-timer"));
    private int running;
    private boolean closed;

    public Dispatcher(Limits limits) {
        this.limits = limits;
    }

    /** Makes this the key's job. */
    public synchronized void submit(String namespace, String key, Job job, boolean urgent) {
        Lane lane = lanes.computeIfAbsent(namespace, this::newLane);
        Slot slot = lane.slots.get(key);
        if (slot == null || slot.state != State.RUNNING) {
            cancel(namespace, key);
            slot = new Slot(key);
            lane.slots.put(key, slot);
            (urgent ? lane.urgent : lane.others).add(slot);
        }
        slot.job = job;
        slot.urgent = urgent;
        pump(lane);
    }

    /** Leaves the key without a job. A turn that has begun runs to its end. */
    public synchronized void cancel(String namespace, String key) {
        Lane lane = lanes.get(namespace);
        Slot slot = lane == null ? null : lane.slots.get(key);
        if (lane != null && slot != null) {
            slot.job = null;
            if (slot.state != State.RUNNING) {
                slot.state = State.GONE;
                lane.slots.remove(key);
            }
        }
    }

    /** Starts no further turn, and gives those that have begun a moment to end. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        timer.shutdownNow();
        workers.shutdown();
        try {
            if (!workers.awaitTermination(SHUTDOWN_GRACE.toMillis(), TimeUnit.MILLISECONDS)) {
                workers.shutdownNow();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void pump(Lane lane) {
        while (!closed && (lane.running == 0 || (lane.running < limits.perNamespace() && running < limits.total()))) {
            Slot slot = lane.poll();
            if (slot == null) {
                return;
            }
            Job job = slot.job;
            if (slot.state == State.QUEUED && job != null) {
                if (lane.running == 0) {
                    lane.lastProgress = System.nanoTime();
                }
                slot.state = State.RUNNING;
                lane.turns++;
                lane.running++;
                running++;
                workers.execute(() -> turn(lane, slot, job));
            }
        }
    }

    private void turn(Lane lane, Slot slot, Job job) {
        Job.Next next = AFTER_A_BUG;
        try {
            next = job.run();
        } catch (RuntimeException e) {
            LOG.errorf(e, "The work for %s failed, and is tried again", slot.key);
        } finally {
            finish(lane, slot, job, next);
        }
    }

    private synchronized void finish(Lane lane, Slot slot, Job job, Job.Next next) {
        lane.running--;
        running--;
        lane.lastProgress = System.nanoTime();
        if (slot.job != null && slot.job != job) {
            slot.state = State.QUEUED;
            (slot.urgent ? lane.urgent : lane.others).add(slot);
        } else if (slot.job != null && next instanceof Job.Again again) {
            slot.state = State.SLEEPING;
            lane.paced += again.paced() ? 1 : 0;
            long crowd = again.paced() ? Math.min(PACE.toMillis() * lane.paced, LONGEST_DELAY.toMillis()) : 0;
            later(Math.max(again.delay().toMillis(), crowd), () -> wake(lane, slot, again));
        } else {
            slot.state = State.GONE;
            lane.slots.remove(slot.key);
        }
        pump(lane);
    }

    private synchronized void wake(Lane lane, Slot slot, Job.Again again) {
        lane.paced -= again.paced() ? 1 : 0;
        if (slot.state == State.SLEEPING) {
            slot.state = State.QUEUED;
            lane.others.add(slot);
            pump(lane);
        }
    }

    private Lane newLane(String namespace) {
        Lane lane = new Lane();
        watch(namespace, lane);
        return lane;
    }

    private void watch(String namespace, Lane lane) {
        later(limits.stallAfter().toMillis() / 4, () -> inspect(namespace, lane).forEach(Job::stalled));
    }

    /** Drops a lane that has no jobs; of one that is stalled, returns those that wait for it. */
    private synchronized List<Job> inspect(String namespace, Lane lane) {
        if (lane.slots.isEmpty()) {
            lanes.remove(namespace);
            return List.of();
        }
        watch(namespace, lane);
        if (lane.running == 0
                || System.nanoTime() - lane.lastProgress < limits.stallAfter().toNanos()) {
            return List.of();
        }
        lane.lastProgress = System.nanoTime();
        return lane.slots.values().stream()
                .filter(slot -> slot.state != State.SLEEPING && slot.job != null)
                .map(slot -> slot.job)
                .toList();
    }

    private void later(long millis, Runnable action) {
        if (!closed) {
            var unused = timer.schedule(action, millis, TimeUnit.MILLISECONDS);
        }
    }

    private static Thread daemon(Runnable work, String name) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        return thread;
    }
}
