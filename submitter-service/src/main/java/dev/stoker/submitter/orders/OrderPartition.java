package dev.stoker.submitter.orders;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.connectors.work.Task;
import dev.stoker.connectors.work.WorkQueue;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder;
import dev.stoker.submitter.launch.LaunchStore;
import dev.stoker.submitter.launch.OrderOwnership;
import dev.stoker.submitter.launch.OrderTasks;
import dev.stoker.submitter.launch.PendingOrder;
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
 * <p>Only the consumer's thread calls it; tasks reach it through their {@link OrderOwnership}.
 */
final class OrderPartition {
    private static final int UNPACKED_ORDERS = 256;
    private static final int UNPACKED_BYTES = 16 * 1024;
    private static final long NO_TARGET = -1;

    /** What all partitions work with. */
    record Collaborators(RecordReader reader, OrderTasks tasks, WorkQueue<String> queue) {}

    private final Collaborators collaborators;
    private final GroupMembership membership;
    private final LaunchStore launchStore;
    private final OrderCheckpoint found;
    private final Map<String, OpenOrder> unfinished = new ConcurrentHashMap<>();
    private final Map<String, OpenOrder> heldBack = new LinkedHashMap<>();
    private final Set<String> launchedHere = new HashSet<>();
    private long target;
    private long position;
    private boolean caughtUp;

    /** @param end where the partition ended after it was assigned */
    OrderPartition(
            Collaborators collaborators,
            GroupMembership membership,
            LaunchStore launchStore,
            OrderCheckpoint found,
            long end) {
        this.collaborators = collaborators;
        this.membership = membership;
        this.launchStore = launchStore;
        this.found = found;
        this.target = end;
    }

    void accept(ConsumerRecord<String, byte[]> record) {
        requireAhead(record.offset());
        String key = record.key() == null ? "" : record.key();
        boolean launched = !launchStore.of(key).isEmpty();
        boolean done = found.isDone(record.offset()) && !launched;
        if (done && !unfinished.containsKey(key)) {
            return;
        }
        DriverOrder order =
                collaborators.reader().read(record, DriverOrder.class).orElse(null);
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
            collaborators.reader().reject(record, "the record's key is not its order's namespace/name");
            return;
        }
        if (application.isEmpty()) {
            return;
        }
        if (launched && !caughtUp) {
            launchedHere.add(key);
        }
        OpenOrder replaced = unfinished.remove(key);
        heldBack.remove(key);
        if (replaced != null) {
            collaborators.queue().cancel(application.get().namespace(), key);
        }
        if (unreadable != null) {
            add(new OpenOrder(
                    application.get(),
                    key,
                    record.offset(),
                    ownership -> new UnreadableOrder(
                            unreadable, collaborators.tasks().reports()),
                    false));
        } else if ((!done && OrderTasks.needsWork(order, launchStore.of(key))) || (replaced != null && caughtUp)) {
            // The task of a replaced order may be writing a launch right now, which this one then has to erase.
            PendingOrder held = hold(order, record);
            add(new OpenOrder(
                    application.get(),
                    key,
                    record.offset(),
                    ownership -> collaborators.tasks().of(application.get(), key, held, launchStore, ownership),
                    isUrgent(order)));
        }
    }

    private void add(OpenOrder open) {
        unfinished.put(open.key, open);
        heldBack.put(open.key, open);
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
            launchStore.retainOnly(launchedHere);
            launchedHere.clear();
        }
        heldBack.values().forEach(OpenOrder::start);
        heldBack.clear();
    }

    /** The consumer goes back only where Kafka has lost records, and the orders and launches in memory are then void. */
    private void requireAhead(long offset) {
        if (offset < position) {
            throw new KafkaException("Kafka no longer has the orders that were read last");
        }
    }

    /** Whether {@link #reached} would start this partition's first tasks. */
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

    OrderCheckpoint checkpoint() {
        return OrderCheckpoint.of(position, unfinished.values().stream().mapToLong(open -> open.offset));
    }

    /** Gives up the ownership of every order. */
    void release() {
        unfinished.values().forEach(open -> collaborators.queue().cancel(open.application.namespace(), open.key));
        unfinished.clear();
        heldBack.clear();
    }

    private @Nullable PendingOrder hold(@Nullable DriverOrder order, ConsumerRecord<String, byte[]> record) {
        if (order == null) {
            return null;
        }
        boolean costly = unfinished.size() >= UNPACKED_ORDERS || record.value().length > UNPACKED_BYTES;
        return costly && order instanceof DriverOrder.RunDriver
                ? PendingOrder.packed(order, record.value())
                : PendingOrder.of(order);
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

    /** An order that is still to do. This replica owns it while it is the latest for its key. */
    private final class OpenOrder implements OrderOwnership {
        private final ApplicationKey application;
        private final String key;
        private final long offset;
        private final Function<OrderOwnership, Task> task;
        private final boolean urgent;

        OpenOrder(
                ApplicationKey application,
                String key,
                long offset,
                Function<OrderOwnership, Task> task,
                boolean urgent) {
            this.application = application;
            this.key = key;
            this.offset = offset;
            this.task = task;
            this.urgent = urgent;
        }

        void start() {
            collaborators.queue().submit(application.namespace(), key, task.apply(this), urgent);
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
