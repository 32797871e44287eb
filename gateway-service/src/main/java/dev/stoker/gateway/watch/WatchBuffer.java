package dev.stoker.gateway.watch;

import dev.stoker.gateway.readmodel.ListFilter;
import dev.stoker.gateway.readmodel.StatusChange;
import dev.stoker.gateway.readmodel.WatchPosition;
import java.util.ArrayList;
import java.util.List;

/** The changes that one watch has yet to send. When they grow too many it drops them all, and says so. */
final class WatchBuffer {

    static final int MAX_BYTES = 512 * 1024;
    private static final int CHANGE_COST = 128;

    /** @param heard how far the changes reach, those that the filter left out included */
    record Taken(List<StatusChange> changes, WatchPosition heard, boolean overflowed) {}

    private final ListFilter filter;
    private List<StatusChange> changes = new ArrayList<>();
    private WatchPosition heard = WatchPosition.START;
    private long bytes;

    WatchBuffer(ListFilter filter) {
        this.filter = filter;
    }

    /** Whether the change is one to send. */
    synchronized boolean offer(StatusChange change) {
        heard = heard.with(change.partition(), change.offset());
        if (!change.concerns(filter)) {
            return false;
        }
        bytes += CHANGE_COST + change.size();
        if (bytes > MAX_BYTES) {
            changes = new ArrayList<>();
        } else {
            changes.add(change);
        }
        return true;
    }

    synchronized Taken take() {
        Taken taken = new Taken(changes, heard, bytes > MAX_BYTES);
        changes = new ArrayList<>();
        bytes = 0;
        return taken;
    }
}
