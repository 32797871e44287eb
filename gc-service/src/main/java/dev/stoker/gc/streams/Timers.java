package dev.stoker.gc.streams;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * One partition's timers, in a store whose keys sort by due time, fired by the wall clock.
 *
 * <p>A timer that is overtaken is left to fire for nothing. Deleted keys thus lie behind the cursor, where no scan has
 * to step over them. There is no periodic scan either, since Streams commits a transaction after every punctuation:
 * one alarm is set for the first timer.
 */
final class Timers {
    static final String STORE = "timers";

    private static final int DIGITS = 15;
    private static final int BATCH = 100;
    private static final byte[] PRESENT = {1};

    /** Bounds one round, far below the transaction's timeout, so that a backlog of timers shares the thread. */
    private static final Duration BUDGET = Duration.ofMillis(50);

    /** A cancelled alarm stays in Streams' queue until its time, so none is set further ahead than this. */
    private static final Duration HORIZON = Duration.ofMinutes(1);

    private final ProcessingContext context;
    private final Clock clock;
    private final KeyValueStore<String, byte[]> store;
    private final BiConsumer<Instant, String> fire;
    private @Nullable Cancellable alarm;
    private long alarmAt = Long.MAX_VALUE;

    /** No timer is due before this. */
    private long cursor;

    Timers(ProcessingContext context, Clock clock, BiConsumer<Instant, String> fire) {
        this.context = context;
        this.clock = clock;
        this.store = context.getStateStore(STORE);
        this.fire = fire;
        arm();
    }

    void set(Instant due, String target) {
        store.put(key(due.toEpochMilli(), target), PRESENT);
        cursor = Math.min(cursor, due.toEpochMilli());
        if (cursor < alarmAt) {
            arm();
        }
    }

    /** For a timer that would otherwise outstay its target by long. */
    void cancel(Instant due, String target) {
        store.put(key(due.toEpochMilli(), target), null);
    }

    /** Streams keeps a task's alarms when it revives the task after a failure. */
    void stop() {
        if (alarm != null) {
            alarm.cancel();
        }
    }

    private void ring() {
        long deadline = System.nanoTime() + BUDGET.toNanos();
        do {
            for (String key : takeDue()) {
                store.put(key, null);
                fire.accept(Instant.ofEpochMilli(dueOf(key)), key.substring(DIGITS + 1));
            }
        } while (cursor <= clock.millis() && System.nanoTime() - deadline < 0);
        arm();
    }

    /** The next batch of due timers. It moves the cursor to the first one that is left. */
    private List<String> takeDue() {
        long now = clock.millis();
        List<String> due = new ArrayList<>();
        if (cursor > now) {
            return due;
        }
        try (KeyValueIterator<String, byte[]> timers = store.range(key(cursor, ""), null)) {
            while (timers.hasNext()) {
                String key = timers.next().key;
                cursor = dueOf(key);
                if (cursor > now || due.size() == BATCH) {
                    return due;
                }
                due.add(key);
            }
        }
        cursor = Long.MAX_VALUE;
        return due;
    }

    private void arm() {
        stop();
        long now = clock.millis();
        long delay = Math.max(1, Math.min(cursor - now, HORIZON.toMillis()));
        alarmAt = now + delay;
        alarm = context.schedule(Duration.ofMillis(delay), PunctuationType.WALL_CLOCK_TIME, time -> ring());
    }

    private static long dueOf(String key) {
        return Long.parseLong(key.substring(0, DIGITS));
    }

    private static String key(long due, String target) {
        String digits = Long.toString(due);
        return "0".repeat(DIGITS - digits.length()) + digits + " " + target;
    }
}
