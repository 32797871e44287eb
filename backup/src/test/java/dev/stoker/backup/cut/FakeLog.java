package dev.stoker.backup.cut;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Topics with Kafka's transactions: records and commit markers reach the partitions one at a time, and anything may
 * happen between a reader's looks at two partitions.
 */
final class FakeLog implements Log {
    static final int PARTITIONS = 2;

    final Map<Partition, Long> offsets = new HashMap<>();

    /** Runs before each look at a partition, and for as long as a reader waits for a transaction. */
    Runnable meanwhile = () -> {};

    private final Map<Partition, List<Slot>> slots = new HashMap<>();

    private static final class Slot {
        Entry entry;
        boolean open;
    }

    static Entry entry(StateTopic topic, String key, String value) {
        return new Entry(topic, key, value == null ? null : value.getBytes(UTF_8), 1);
    }

    static Partition home(Entry entry) {
        return new Partition(entry.topic(), Math.floorMod(entry.partitionKey().hashCode(), PARTITIONS));
    }

    void append(StateTopic topic, String key, String value) {
        Entry entry = entry(topic, key, value);
        append(home(entry), entry);
    }

    void append(Partition partition, Entry entry) {
        add(partition, entry, false);
    }

    /** The record at an offset; absent for a marker, or one that was aborted or compacted away. */
    Entry at(Partition partition, long offset) {
        return slots(partition).get((int) offset).entry;
    }

    /** How far a reader of committed records can see. */
    long stableEnd(Partition partition) {
        return slots(partition).stream().takeWhile(slot -> !slot.open).count();
    }

    /** The writes that make one transaction, of which the caller takes each when it likes. */
    Deque<Runnable> transaction(List<Entry> entries, Map<Partition, Long> consumed, boolean commits) {
        Deque<Runnable> steps = new ArrayDeque<>();
        Map<Partition, List<Slot>> written = new HashMap<>();
        for (Entry entry : entries) {
            List<Slot> own = written.computeIfAbsent(home(entry), absent -> new ArrayList<>());
            steps.add(() -> own.add(add(home(entry), commits ? entry : null, true)));
        }
        steps.add(() -> offsets.putAll(commits ? consumed : Map.of()));
        entries.stream()
                .map(FakeLog::home)
                .distinct()
                .forEach(partition -> steps.add(() -> {
                    add(partition, null, false);
                    written.get(partition).forEach(slot -> slot.open = false);
                }));
        return steps;
    }

    /** Drops each record of a compacted topic that a later one of its key has replaced. */
    void compact(StateTopic topic) {
        for (int number = 0; number < PARTITIONS; number++) {
            Map<String, Slot> latest = new HashMap<>();
            for (Slot slot : slots(new Partition(topic, number))) {
                Slot replaced = slot.entry == null ? null : latest.put(slot.entry.key(), slot);
                if (replaced != null) {
                    replaced.entry = null;
                }
            }
        }
    }

    void empty(StateTopic topic) {
        slots.keySet().removeIf(partition -> partition.topic() == topic);
    }

    @Override
    public Map<Partition, Long> ends(StateTopic... topics) {
        Map<Partition, Long> ends = new LinkedHashMap<>();
        for (StateTopic topic : topics) {
            for (int number = 0; number < PARTITIONS; number++) {
                meanwhile.run();
                Partition partition = new Partition(topic, number);
                ends.put(partition, (long) slots(partition).size());
            }
        }
        return ends;
    }

    @Override
    public Map<Partition, Long> consumed() {
        meanwhile.run();
        return Map.copyOf(offsets);
    }

    @Override
    public void read(Map<Partition, Long> from, Map<Partition, Long> to, Reader reader) {
        to.forEach((partition, end) -> {
            do {
                meanwhile.run();
            } while (stableEnd(partition) < end);
            for (long offset = from.getOrDefault(partition, 0L); offset < end; offset++) {
                if (at(partition, offset) != null) {
                    reader.accept(at(partition, offset), partition, offset);
                }
            }
        });
    }

    private Slot add(Partition partition, Entry entry, boolean open) {
        Slot slot = new Slot();
        slot.entry = entry;
        slot.open = open;
        slots(partition).add(slot);
        return slot;
    }

    private List<Slot> slots(Partition partition) {
        return slots.computeIfAbsent(partition, absent -> new ArrayList<>());
    }
}
