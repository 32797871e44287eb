package dev.stoker.gc.lifecycle.model;

import dev.stoker.events.QueuePlace;
import dev.stoker.kinds.queue.QueueMessage.Claim;
import dev.stoker.kinds.queue.QueueMessage.Epoch;
import dev.stoker.kinds.queue.QueueMessage.Standing;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/**
 * An application's claim on a queue. A stored format.
 *
 * @param uid whose it is. After a replacement it is the predecessor's, until that driver is gone
 * @param revision the application's when it joined
 * @param claims how many claims came before this one since then
 * @param label the queue that its label named, which need not exist
 * @param lastAttempt the last one before it joined; absent if it joined while one was live
 * @param message what the queue has last said of its wait
 */
@RecordBuilder
public record Seat(
        String uid,
        long revision,
        int claims,
        Epoch epoch,
        @Nullable String label,
        QueuePlace place,
        @Nullable Integer lastAttempt,
        @Nullable String message)
        implements SeatBuilder.With {

    /** Joining changes the status, so no two seats of one uid have the same revision. */
    public String claimId() {
        return uid + "/" + revision + "/" + claims;
    }

    public boolean waits() {
        return place.admittedAt() == null;
    }

    public Claim claim() {
        Standing standing = !waits() ? Standing.HOLDING : message == null ? Standing.NEW : Standing.WAITING;
        return new Claim(claimId(), epoch, standing, place.priority(), place.since(), place.charge());
    }
}
