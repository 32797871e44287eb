package dev.stoker.backup.cut;

import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Copies gc's stores and outputs so that each application's records make whole transactions, while gc goes on.
 *
 * <p>A consumer cannot see where a transaction ends, and a busy gc never rests. But applications share no state, so each
 * can be cut at a moment of its own:
 *
 * <ol>
 *   <li>Read all topics up to their ends. That waits until each transaction with a record before the ends is over.
 *   <li>Ask for the ends again. All records of those transactions lie before the new ends.
 *   <li>An application without a record between the old ends and the new is therefore whole, and is left as it is from
 *       here on. The records of the others are copied, and the next round is about them alone.
 * </ol>
 *
 * <p>The rounds come after the long copy and take milliseconds, so compaction cannot remove a value that the cut needs:
 * what replaced it is read as well.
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
        StateTopic.EVENTS
    };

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

    /** Copies what was written since, up to a moment after this call at which its application is whole. */
    void finish(Consumer<Entry> out) {
        Patience.Deadline deadline = patience.forCut();
        Set<String> changing = round(application -> true, out);
        while (!changing.isEmpty()) {
            if (deadline.hasPassed()) {
                throw new CommandException(
                        Exit.UNAVAILABLE,
                        changing.iterator().next() + " changes without a pause, so it cannot be saved in one piece."
                                + " Try again, or stop gc for the time of the backup.");
            }
            changing = round(changing::contains, out);
        }
    }

    private Set<String> round(Predicate<String> open, Consumer<Entry> out) {
        Map<Log.Partition, Long> ends = log.ends(WRITTEN_BY_GC);
        Set<String> changed = new HashSet<>();
        log.read(copied, ends, (entry, partition, offset) -> {
            if (!entry.topic().isBookkeeping(entry.key()) && open.test(entry.partitionKey())) {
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
