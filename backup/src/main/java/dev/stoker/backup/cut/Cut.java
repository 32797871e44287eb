package dev.stoker.backup.cut;

import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import dev.stoker.backup.topics.StoreKeys;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Copies gc's stores and outputs so that each object's records make whole transactions, while gc goes on.
 *
 * <p>A consumer cannot see where a transaction ends, and a busy gc never rests. But objects share no state, so each can
 * be cut at a moment of its own:
 *
 * <ol>
 *   <li>Read all topics up to their ends. That waits until each transaction with a record before the ends is over.
 *   <li>Ask for the ends again. All records of those transactions lie before the new ends.
 *   <li>An object without a record between the old ends and the new is therefore whole, and is left as it is from here
 *       on. The records of the others are copied, and the next round is about them alone.
 * </ol>
 *
 * <p>The rounds come after the long copy and take milliseconds, so compaction cannot remove a value that the cut needs:
 * what replaced it is read as well.
 *
 * <p>A queue or a schedule changes with each of its applications, and may never rest. After some rounds it is cut in
 * three steps instead: its receipts, events and status, then its state, then its entries and timers. Each step has all
 * transactions of the one before. So no request counts as decided without its effect, no event is numbered twice, and
 * no timer or entry is missing. A restored gc publishes the status again.
 */
final class Cut {
    private static final StateTopic[] WRITTEN_BY_GC = {
        StateTopic.APPLICATION_STORE,
        StateTopic.SPEC_STORE,
        StateTopic.RECEIPT_STORE,
        StateTopic.TIMER_STORE,
        StateTopic.DRIVERS,
        StateTopic.STATUS,
        StateTopic.SPECS,
        StateTopic.SCHEDULES,
        StateTopic.QUEUES,
        StateTopic.EVENTS
    };

    /** Few, since a schedule that is saved much later than the applications knows of runs that the backup lacks. */
    private static final int PATIENT_ROUNDS = 5;

    private final Log log;
    private final Patience patience;
    private Map<Log.Partition, Long> copied = Map.of();

    Cut(Log log, Patience patience) {
        this.log = log;
        this.patience = patience;
    }

    /** Copies what is there now. Of a compacted topic that is the latest value of each key. */
    void copyBulk(Consumer<Entry> out) {
        copied = log.ends(WRITTEN_BY_GC);
        for (StateTopic topic : WRITTEN_BY_GC) {
            Map<Log.Partition, Long> ends = new LinkedHashMap<>(copied);
            ends.keySet().removeIf(partition -> partition.topic() != topic);
            if (topic.isChangelog()) {
                ends.forEach((partition, end) -> copyLatest(Map.of(partition, end), out));
            } else if (topic.isCompacted()) {
                copyLatest(ends, out);
            } else {
                log.read(Map.of(), ends, (entry, partition, offset) -> out.accept(entry));
            }
        }
    }

    /** Copies what was written since, up to a moment after this call at which its object is whole. */
    void finish(Consumer<Entry> out) {
        Patience.Deadline deadline = patience.forCut();
        Set<String> changing = round(entry -> true, out);
        for (int rounds = 1; !changing.isEmpty(); rounds++) {
            Set<String> open = changing;
            Set<String> busy = rounds < PATIENT_ROUNDS
                    ? Set.of()
                    : open.stream().filter(StoreKeys::isOfScheduleOrQueue).collect(Collectors.toSet());
            if (busy.isEmpty() && deadline.hasPassed()) {
                throw new CommandException(
                        Exit.UNAVAILABLE,
                        changing.iterator().next() + " changes without a pause, so it cannot be saved in one piece."
                                + " Try again, or stop gc for the time of the backup.");
            }
            open.removeAll(busy);
            changing = busy.isEmpty() ? round(of(open), out) : cutInSteps(busy, open, out);
        }
    }

    /** Returns those of the other open objects that have changed meanwhile. */
    private Set<String> cutInSteps(Set<String> busy, Set<String> others, Consumer<Entry> out) {
        Predicate<Entry> state = entry -> entry.topic() == StateTopic.APPLICATION_STORE;
        Set<String> changing = round(of(others).or(of(busy).and(state.or(Cut::followsState))), out);
        changing.removeAll(busy);
        changing = round(of(changing).or(of(busy).and(Cut::followsState)), out);
        changing.removeAll(busy);
        return changing;
    }

    /** Whether it may be newer than its object's state, and must not be older. A timer that is too many does nothing. */
    private static boolean followsState(Entry entry) {
        return switch (entry.topic()) {
            case TIMER_STORE -> entry.value() != null;
            case RECEIPT_STORE -> StoreKeys.isEntry(String.valueOf(entry.key()));
            case SCHEDULES, QUEUES -> entry.value() == null;
            default -> false;
        };
    }

    private static Predicate<Entry> of(Set<String> objects) {
        return entry -> objects.contains(entry.partitionKey());
    }

    /** Returns the objects of which it has copied a record. */
    private Set<String> round(Predicate<Entry> wanted, Consumer<Entry> out) {
        Map<Log.Partition, Long> ends = log.ends(WRITTEN_BY_GC);
        Set<String> changed = new HashSet<>();
        log.read(copied, ends, (entry, partition, offset) -> {
            if (!entry.topic().isBookkeeping(entry.key()) && wanted.test(entry)) {
                changed.add(entry.partitionKey());
                out.accept(entry);
            }
        });
        copied = ends;
        return changed;
    }

    /** Reads twice, so that memory holds keys and no values. */
    private void copyLatest(Map<Log.Partition, Long> range, Consumer<Entry> out) {
        Map<String, Place> latest = new HashMap<>();
        log.read(Map.of(), range, (entry, partition, offset) -> {
            if (entry.key() != null && !entry.topic().isBookkeeping(entry.key())) {
                latest.merge(entry.key(), new Place(partition.number(), offset, entry.timestamp()), Place::later);
            }
        });
        log.read(Map.of(), range, (entry, partition, offset) -> {
            if (entry.value() != null
                    && new Place(partition.number(), offset, entry.timestamp()).equals(latest.get(entry.key()))) {
                out.accept(entry);
            }
        });
    }

    private record Place(int partition, long offset, long timestamp) {
        /** A key is in two partitions where someone has added some to its topic. */
        Place later(Place next) {
            return next.partition == partition || next.timestamp >= timestamp ? next : this;
        }
    }
}
