package dev.stoker.connectors.work;

import dev.stoker.kafka.JitteredBackoff;
import dev.stoker.service.Daemons;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Runs each key's latest {@link Task}.
 *
 * <ul>
 *   <li>A key has one turn at a time. However many tasks are submitted before or during a turn, only the last one runs,
 *       once that turn and the rest after it are over.
 *   <li>Keys are grouped in lanes, such as one for each namespace. Each lane has its own queues and its own bound. The
 *       bound on all turns never holds back a lane's first, so lanes that hang cannot stop another.
 *   <li>Urgent tasks go before retries and housekeeping, which get every fourth turn so that they do not starve.
 * </ul>
 */
public final class WorkQueue<K> implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(WorkQueue.class);
    private static final Duration PACE = Duration.ofMillis(20);
    private static final Duration LONGEST_PACED = Duration.ofSeconds(30);
    private static final Duration LONGEST_BACKOFF = Duration.ofSeconds(15);
    private static final Task.Next AFTER_A_BUG = new Task.Again(Duration.ofSeconds(5), true);

    /**
     * @param perLane turns at a time in one lane
     * @param total turns at a time beyond which a lane gets only one
     * @param stallAfter how long a busy lane may go without finishing a turn before its tasks are told
     * @param rest the least time between two turns of one key
     */
    public record Limits(int perLane, int total, Duration stallAfter, Duration rest) {
        public Limits {
            if (perLane < 1 || total < 1) {
                throw new IllegalArgumentException("The concurrency must be at least 1");
            }
        }

        /** For a queue with one lane. */
        public static Limits of(int workers, Duration rest) {
            return new Limits(workers, workers, Duration.ofMinutes(1), rest);
        }
    }

    private enum SlotState {
        QUEUED,
        /** In its turn, or in the rest after it. */
        RUNNING,
        SLEEPING,
        GONE
    }

    /** One key. */
    private final class Slot {
        final K key;
        final JitteredBackoff backoff =
                JitteredBackoff.doubling(limits.rest().multipliedBy(2).plusMillis(1), LONGEST_BACKOFF);
        SlotState state = SlotState.QUEUED;
        boolean urgent;
        boolean paced;

        /** Whether it is owed a turn that has not begun, other than at the end of a sleep. */
        boolean due;

        @Nullable
        Task task;

        @Nullable
        Future<?> alarm;

        Slot(K key) {
            this.key = key;
        }
    }

    /** Its queues may hold slots that are no longer {@code QUEUED}, which are skipped. */
    private final class Lane {
        final Map<K, Slot> slots = new HashMap<>();
        final Queue<Slot> urgent = new ArrayDeque<>();
        final Queue<Slot> others = new ArrayDeque<>();
        int running;
        int paced;
        long turns;
        long lastProgress;

        void enqueue(Slot slot) {
            slot.state = SlotState.QUEUED;
            (slot.urgent ? urgent : others).add(slot);
        }

        @Nullable
        Slot poll() {
            return urgent.isEmpty() || (turns % 4 == 3 && !others.isEmpty()) ? others.poll() : urgent.poll();
        }

        void remove(Slot slot) {
            if (slot.state == SlotState.SLEEPING && slot.alarm != null) {
                slot.alarm.cancel(false);
                paced -= slot.paced ? 1 : 0;
            }
            slot.state = SlotState.GONE;
            slots.remove(slot.key);
        }
    }

    private final Limits limits;
    private final Map<String, Lane> lanes = new HashMap<>();
    private final ExecutorService workers;
    private final ScheduledThreadPoolExecutor timer;
    private int running;
    private boolean closed;

    /** @param name of its threads */
    public WorkQueue(String name, Limits limits) {
        this.limits = limits;
        this.workers = Executors.newCachedThreadPool(Daemons.named(name));
        this.timer = new ScheduledThreadPoolExecutor(
                1, Daemons.named(name + "-timer"), new ThreadPoolExecutor.DiscardPolicy());
        timer.setRemoveOnCancelPolicy(true);
    }

    /** Makes this the key's task, in a queue with one lane. Keys get their turns in the order in which they came. */
    public void submit(K key, Task task) {
        submit("", key, task, false);
    }

    /** Makes this the key's task. A key that already waits in the same queue keeps its place. */
    public synchronized void submit(String laneName, K key, Task task, boolean urgent) {
        Lane lane = lanes.computeIfAbsent(laneName, this::newLane);
        Slot slot = lane.slots.get(key);
        if (slot == null
                || slot.state == SlotState.SLEEPING
                || (slot.state == SlotState.QUEUED && slot.urgent != urgent)) {
            cancel(laneName, key);
            slot = new Slot(key);
            slot.urgent = urgent;
            lane.slots.put(key, slot);
            lane.enqueue(slot);
        }
        slot.task = task;
        slot.urgent = urgent;
        slot.due = true;
        startTurns(lane);
    }

    /** Leaves the key without a task. A turn that has begun runs to its end. */
    public synchronized void cancel(String laneName, K key) {
        Lane lane = lanes.get(laneName);
        Slot slot = lane == null ? null : lane.slots.get(key);
        if (lane != null && slot != null) {
            slot.task = null;
            slot.due = false;
            if (slot.state != SlotState.RUNNING) {
                lane.remove(slot);
            }
        }
    }

    /** How many keys wait for a turn, without those that sleep until a time of their own choosing. */
    public synchronized int backlog() {
        return (int) lanes.values().stream()
                .flatMap(lane -> lane.slots.values().stream())
                .filter(slot -> slot.due)
                .count();
    }

    /** Starts no further turn, and interrupts those that have begun. Returns at once. */
    @Override
    public void close() {
        close(Duration.ZERO);
    }

    /** Starts no further turn, and interrupts those that have not ended within the grace period. */
    public void close(Duration grace) {
        synchronized (this) {
            closed = true;
        }
        timer.shutdownNow();
        workers.shutdown();
        try {
            var unused = workers.awaitTermination(grace.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        workers.shutdownNow();
    }

    private void startTurns(Lane lane) {
        while (!closed && (lane.running == 0 || (lane.running < limits.perLane() && running < limits.total()))) {
            Slot slot = lane.poll();
            if (slot == null) {
                return;
            }
            Task task = slot.task;
            if (slot.state == SlotState.QUEUED && task != null) {
                if (lane.running == 0) {
                    lane.lastProgress = System.nanoTime();
                }
                slot.state = SlotState.RUNNING;
                slot.due = false;
                lane.turns++;
                lane.running++;
                running++;
                workers.execute(() -> turn(lane, slot, task));
            }
        }
    }

    private void turn(Lane lane, Slot slot, Task task) {
        Task.Next next = AFTER_A_BUG;
        try {
            next = task.run();
        } catch (RuntimeException e) {
            LOG.errorf(e, "The work for %s failed, and is tried again", slot.key);
        } finally {
            endTurn(lane, slot, next);
        }
    }

    private synchronized void endTurn(Lane lane, Slot slot, Task.Next next) {
        lane.running--;
        running--;
        lane.lastProgress = System.nanoTime();
        if (next instanceof Task.Failed) {
            slot.due = slot.task != null;
            var unused = later(slot.backoff.next(), () -> endRest(lane, slot, next));
        } else if (limits.rest().isZero()) {
            endRest(lane, slot, next);
        } else {
            var unused = later(limits.rest(), () -> endRest(lane, slot, next));
        }
        startTurns(lane);
    }

    private synchronized void endRest(Lane lane, Slot slot, Task.Next next) {
        if (!(next instanceof Task.Failed)) {
            slot.backoff.reset();
        }
        if (slot.due) {
            lane.enqueue(slot);
            startTurns(lane);
        } else if (slot.task != null && next instanceof Task.Again again) {
            slot.state = SlotState.SLEEPING;
            slot.paced = again.paced();
            lane.paced += slot.paced ? 1 : 0;
            long crowd = slot.paced ? Math.min(PACE.toMillis() * lane.paced, LONGEST_PACED.toMillis()) : 0;
            // Rounded up, so that a task that waits for a deadline finds it passed.
            long delay = again.delay().minus(limits.rest()).toMillis() + 1;
            slot.alarm = later(Duration.ofMillis(Math.max(delay, crowd)), () -> wake(lane, slot));
        } else {
            lane.remove(slot);
        }
    }

    private synchronized void wake(Lane lane, Slot slot) {
        if (slot.state == SlotState.SLEEPING) {
            lane.paced -= slot.paced ? 1 : 0;
            slot.urgent = false;
            slot.due = true;
            lane.enqueue(slot);
            startTurns(lane);
        }
    }

    private Lane newLane(String name) {
        Lane lane = new Lane();
        checkLater(name, lane);
        return lane;
    }

    private void checkLater(String name, Lane lane) {
        var unused =
                later(limits.stallAfter().dividedBy(4), () -> check(name, lane).forEach(Task::stalled));
    }

    /** Drops a lane that has no tasks; of one that is stalled, returns those that wait for it. */
    private synchronized List<Task> check(String name, Lane lane) {
        if (lane.slots.isEmpty()) {
            lanes.remove(name);
            return List.of();
        }
        checkLater(name, lane);
        if (lane.running == 0
                || System.nanoTime() - lane.lastProgress < limits.stallAfter().toNanos()) {
            return List.of();
        }
        lane.lastProgress = System.nanoTime();
        return lane.slots.values().stream()
                .filter(slot -> slot.state != SlotState.SLEEPING && slot.task != null)
                .map(slot -> slot.task)
                .toList();
    }

    private Future<?> later(Duration delay, Runnable action) {
        return timer.schedule(action, delay.toMillis(), TimeUnit.MILLISECONDS);
    }
}
