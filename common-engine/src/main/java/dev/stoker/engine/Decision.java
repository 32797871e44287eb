package dev.stoker.engine;

import dev.stoker.events.Status;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to store and publish, all in one Kafka transaction.
 *
 * @param writes JSON, or null to delete the entry
 * @param messages for other objects, by way of the rekeyed topic
 * @param counts what to add to the metrics of these names
 * @param previousStatus the status that it replaces or removes, for kinds whose metrics compare the two
 */
public record Decision(
        Map<Entry, byte @Nullable []> writes,
        List<Wakeup> timers,
        List<Wakeup> cancelledTimers,
        List<Output> outputs,
        List<Message> messages,
        Map<String, Long> counts,
        @Nullable Status previousStatus) {

    /** A place in a store. */
    public record Entry(Store store, String key) {}

    /** A timer. Its target is the key of an object, or of a receipt that then expires. */
    public record Wakeup(Instant due, String target) {}
}
