package dev.stoker.backup.cut;

import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The requests that Kafka has acknowledged and the saved state knows nothing of: those beyond gc's offsets that have no
 * receipt in the cut.
 */
final class PendingRequests {
    private static final Duration RECEIPT_LIFETIME = Duration.ofDays(7);

    private final Log log;
    private final Patience patience;
    private final boolean offsetsMissing;
    private final Set<String> receipts = new HashSet<>();
    private final Map<Log.Partition, Long> from = new HashMap<>();
    private final Map<StateTopic, Map<Log.Partition, Long>> to = new HashMap<>();
    private long lastReceiptAt;
    private int count;

    PendingRequests(Log log, Patience patience) {
        this.log = log;
        this.patience = patience;
        Map<Log.Partition, Long> consumed = log.consumed();
        this.offsetsMissing = log.ends(StateTopic.SUBMIT, StateTopic.REKEYED).entrySet().stream()
                .anyMatch(end -> end.getValue() > 0 && !consumed.containsKey(end.getKey()));
    }

    /** A record from before gc's offsets were read. It matters only where there are none, and receipts alone must tell. */
    void noteOldReceipt(Entry entry) {
        if (offsetsMissing) {
            noteReceipt(entry);
        }
    }

    void noteReceipt(Entry entry) {
        if (entry.topic() == StateTopic.RECEIPT_STORE && entry.value() != null) {
            receipts.add(String.valueOf(entry.key()));
            lastReceiptAt = Math.max(lastReceiptAt, entry.timestamp());
        }
    }

    /**
     * Fixes which requests belong to the backup, gives gc time to decide them, and returns its offsets. The rekeyed topic
     * comes second, since it holds what gc has read from the submit topic and passed on.
     */
    Map<Log.Partition, Long> awaitDecisions() {
        awaitDecisions(StateTopic.SUBMIT);
        awaitDecisions(StateTopic.REKEYED);
        return Map.copyOf(from);
    }

    /** Returns how many there are. Those that were passed on are the older ones, and go first. */
    int copy(String topicPrefix, Consumer<Entry> out) {
        for (StateTopic topic : new StateTopic[] {StateTopic.REKEYED, StateTopic.SUBMIT}) {
            log.read(from, to.getOrDefault(topic, Map.of()), (entry, partition, offset) -> {
                if (from.containsKey(partition) || !hasOutlivedItsReceipt(entry)) {
                    copy(entry, topic.named(topicPrefix) + "-" + partition.number() + "@" + offset, out);
                }
            });
        }
        return count;
    }

    /** gc knows a request without an id by its place and timestamp. Earlier releases took the place alone. */
    private void copy(Entry record, String place, Consumer<Entry> out) {
        boolean knownByPlace = MovedRequest.of(record, place)
                .filter(request -> receipts.contains(request.receiptKey()))
                .isPresent();
        MovedRequest.of(record, place + "#" + record.timestamp())
                .filter(request -> !knownByPlace && receipts.add(request.receiptKey()))
                .ifPresent(request -> {
                    out.accept(request.entry());
                    count++;
                });
    }

    /** gc was deciding a whole lifetime after this request, so it has decided this one. */
    private boolean hasOutlivedItsReceipt(Entry request) {
        return request.timestamp() > 0 && request.timestamp() < lastReceiptAt - RECEIPT_LIFETIME.toMillis();
    }

    private void awaitDecisions(StateTopic topic) {
        Map<Log.Partition, Long> ends = log.ends(topic);
        to.put(topic, ends);
        // The ends themselves may never be reached: a commit marker takes an offset, and gc need not commit past it.
        Map<Log.Partition, Long> needed = new HashMap<>();
        log.read(log.consumed(), ends, (entry, partition, offset) -> needed.put(partition, offset + 1));
        patience.awaitZero(() -> {
            log.consumed().forEach((partition, offset) -> {
                if (topic == StateTopic.SUBMIT || partition.topic() != StateTopic.SUBMIT) {
                    from.put(partition, offset);
                }
            });
            return needed.entrySet().stream()
                    .mapToLong(end -> Math.max(0, end.getValue() - from.getOrDefault(end.getKey(), 0L)))
                    .sum();
        });
    }
}
