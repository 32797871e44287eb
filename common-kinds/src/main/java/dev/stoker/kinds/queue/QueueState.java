package dev.stoker.kinds.queue;

import dev.stoker.events.ResourceRequests;
import dev.stoker.kinds.queue.QueueMessage.Epoch;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What each decision about a queue reads. Its size does not grow with the {@link Members}. A stored format.
 *
 * @param census absent once all applications have claimed under this epoch
 * @param front the first that wait, in order
 * @param frontStale whether they are owed news
 * @param frontToldAt when they last got some
 * @param unchecked whether some have joined during the census, and may be more than {@code maxWaiting}
 */
@RecordBuilder
public record QueueState(
        Epoch epoch,
        @Nullable Census census,
        int running,
        ResourceRequests used,
        int waiting,
        List<Waiter> front,
        boolean frontStale,
        Instant frontToldAt,
        boolean unchecked)
        implements QueueStateBuilder.With {

    /**
     * The wait for every partition's applications to claim.
     *
     * @param done the partitions that have
     * @param announcedAt when they were last asked
     */
    record Census(List<Integer> done, Instant announcedAt) {}

    /** @param turn its name in the index of those that wait */
    record Waiter(String turn, Members.Member member) {}

    static QueueState empty(Epoch epoch, @Nullable Census census) {
        return new QueueState(epoch, census, 0, ResourceRequests.NONE, 0, List.of(), false, Instant.EPOCH, false);
    }
}
