package dev.stoker.submitter.orders;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.connectors.work.Task;
import dev.stoker.connectors.work.WorkQueue;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder;
import dev.stoker.submitter.launch.Claim;
import dev.stoker.submitter.launch.HeldOrder;
import dev.stoker.submitter.launch.Jobs;
import dev.stoker.submitter.launch.LaunchBook;
import dev.stoker.submitter.launch.UnreadableOrder;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * One partition of the drivers topic, for as long as this replica holds it.
 *
 * <p>It is read from its beginning, and orders are held back until it has been read to its end, so that only the latest
 * for each key is acted on. That holds again whenever the consumer has fallen behind. It keeps the orders that are still
 * to do and the launches of live attempts, and nothing of a finished application.
 *
 * <p>Only the consumer's thread calls it; jobs reach it through their {@link Claim}.
 */
final class Partition {
    private static final int UNPACKED_ORDERS = 256;
    private static final int UNPACKED_BYTES = 16 * 1024;
    private static final long NO_TARGET = -1;

    /** What all partitions work with. */
    record Crew(RecordReader reader, Jobs jobs, WorkQueue<String> queue) {}

    private final Crew crew;
    private final Membership membership;
    private final LaunchBook book;
    private final Bookmark found;
    private final Map<String, Entry> unfinished = new ConcurrentHashMap<>();
    private final Map<String, Entry> heldBack = new LinkedHashMap<>();
    private final Set<String> launchedHere = new HashSet<>();
    private long target;
    private long position;
    private boolean caughtUp;

    /** @param end where the partition ended after it was assigned */
    Partition(Crew crew, Membership membership, LaunchBook book, Bookmark found, long end) {
        this.crew = crew;
        this.membership = membership;
        this.book = book;
        this.found = found;
        this.target = end;
    }

    void accept(ConsumerRecord<String, byte[]> record) {
        requireAhead(record.offset());
        String key = record.key() == null ? "" : record.key();
        boolean launched = !book.of(key).isEmpty();
        boolean done = found.isDone(record.offset()) && !launched;
        if (done && !unfinished.containsKey(key)) {
            return;
        }
        DriverOrder order = crew.reader().read(record, DriverOrder.class).orElse(null);
        Optional<ApplicationKey> application = applicationOf(key);
        AttemptId unreadable = order == null && record.value() != null
                ? UnreadableOrder.attemptOf(record.value())
                        .filter(id -> id.key().toString().equals(key))
                        .orElse(null)
                : null;
        if (order == null && record.value() != null && unreadable == null) {
            return;
        }
        if (order != null && (application.isEmpty() || !order.key().equals(key))) {
            crew.reader().reject(record, "the record's key is not its order's namespace/name");
            return;
        }
        if (application.isEmpty()) {
            return;
        }
        if (launched && !caughtUp) {
            launchedHere.add(key);
        }
        Entry replaced = unfinished.remove(key);
        heldBack.remove(key);
        if (replaced != null) {
            crew.queue().cancel(application.get().namespace(), key);
        }
        if (unreadable != null) {
            add(new Entry(
                    application.get(),
                    key,
                    record.offset(),
                    claim -> new UnreadableOrder(unreadable, crew.jobs().reports()),
                    false));
        } else if ((!done && Jobs.needsWork(order, book.of(key))) || (replaced != null && caughtUp)) {
            // The job of a replaced order may be writing a launch right now, which this one then has to erase.
            HeldOrder held = hold(order, record);
            add(new Entry(
                    application.get(),
                    key,
                    record.offset(),
                    claim -> crew.jobs().of(application.get(), key, held, book, claim),
                    isUrgent(order)));
        }
    }

    private void add(Entry entry) {
        unfinished.put(entry.key, entry);
        heldBack.put(entry.key, entry);
    }

    /** Starts the orders that were held back, if the consumer has reached what was the end when the first one came. */
    void reached(long position, long lag) {
        requireAhead(position);
        this.position = position;
        if (target == NO_TARGET && !heldBack.isEmpty()) {
            target = position + lag;
        }
        if (target == NO_TARGET || position < target) {
            return;
        }
        target = NO_TARGET;
        if (!caughtUp) {
            caughtUp = true;
            book.retainOnly(launchedHere);
            launchedHere.clear();
        }
        heldBack.values().forEach(Entry::start);
        heldBack.clear();
    }

    /** The consumer goes back only where Kafka has lost records, and the orders and launches in memory are then void. */
    private void requireAhead(long offset) {
        if (offset < position) {
            throw new KafkaException("Kafka no longer has the orders that were read last");
        }
    }

    /** Whether {@link #reached} would start this partition's first jobs. */
    boolean catchesUpAt(long position) {
        return !caughtUp && position >= target;
    }

    boolean isCaughtUp() {
        return caughtUp;
    }

    boolean isBehind() {
        return target != NO_TARGET || !heldBack.isEmpty();
    }

    int unfinished() {
        return unfinished.size();
    }

    Bookmark bookmark() {
        return Bookmark.of(position, unfinished.values().stream().mapToLong(entry -> entry.offset));
    }

    /** Ends every claim. */
    void release() {
        unfinished.values().forEach(entry -> crew.queue().cancel(entry.application.namespace(), entry.key));
        unfinished.clear();
        heldBack.clear();
    }

    private @Nullable HeldOrder hold(@Nullable DriverOrder order, ConsumerRecord<String, byte[]> record) {
        if (order == null) {
            return null;
        }
        boolean costly = unfinished.size() >= UNPACKED_ORDERS || record.value().length > UNPACKED_BYTES;
        return costly && order instanceof DriverOrder.RunDriver
                ? HeldOrder.packed(order, record.value())
                : HeldOrder.of(order);
    }

    /** After a reset of the offsets every old removal is looked at again, and must not hold up new drivers. */
    private boolean isUrgent(@Nullable DriverOrder order) {
        return order instanceof DriverOrder.RunDriver || (caughtUp && order instanceof DriverOrder.RemoveDriver);
    }

    /** An order about another pod, or an inspection, has a third part in its key. */
    private static Optional<ApplicationKey> applicationOf(String key) {
        int second = key.indexOf('/', key.indexOf('/') + 1);
        return ApplicationKey.parse(second < 0 ? key : key.substring(0, second));
    }

    /** An order that is still to do. Its claim holds while it is the entry for its key. */
    private final class Entry implements Claim {
        private final ApplicationKey application;
        private final String key;
        private final long offset;
        private final Function<Claim, Task> job;
        private final boolean urgent;

        Entry(ApplicationKey application, String key, long offset, Function<Claim, Task> job, boolean urgent) {
            this.application = application;
            this.key = key;
            this.offset = offset;
            this.job = job;
            this.urgent = urgent;
        }

        void start() {
            crew.queue().submit(application.namespace(), key, job.apply(this), urgent);
        }

        @Override
        public CompletableFuture<Void> confirm() {
            return membership.prove().thenRun(this::requireCurrent);
        }

        @Override
        public CompletableFuture<Void> confirmRecently() {
            return membership.proveUnlessRecent().thenRun(this::requireCurrent);
        }

        @Override
        public void done() {
            unfinished.remove(key, this);
        }

        private void requireCurrent() {
            if (!equals(unfinished.get(key))) {
                throw new IllegalStateException("the order is no longer this replica's to carry out");
            }
        }
    }
}
