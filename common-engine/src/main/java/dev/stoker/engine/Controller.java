package dev.stoker.engine;

import dev.stoker.events.Status;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.events.UnreadableRecordException;
import dev.stoker.spec.InvalidManifestException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One kind of object as the engine sees it. It has no clock and does no I/O. */
public interface Controller {
    /** As in {@link ObjectKey}. */
    String kind();

    /** The input that a record means, or null if it is not about this kind. A request has its id by now. */
    @Nullable
    Input read(TopicRecord record) throws InvalidManifestException, UnreadableRecordException;

    /** Whether the stored object of that key must be woken by an announcement in its namespace. */
    default boolean listens(StoreReader stores, String key) {
        return false;
    }

    /** Loads the object under the transaction's key, if there is one, for one decision. */
    Reconciler open(Transaction tx);

    /**
     * A decision has two halves. First the input changes what is known or wanted. Then {@link #reconcile} does whatever
     * that and the clock call for. A timer and a repeated command have no first half, so both are harmless.
     */
    interface Reconciler {
        Answer handle(Input.Command command);

        /** Takes an input that is owed no answer. */
        void observe(Input input);

        /** Saves the object and publishes what changed. Returns its status, unless there is none or none any more. */
        @Nullable
        Status reconcile();

        /** After {@link #reconcile}. If not, it must {@link HeldAnswer#release release} the answer to its creation later. */
        default boolean inEffect() {
            return true;
        }

        /** Instead of a decision: publishes again what these topics held, and returns the status. It starts and ends nothing anew. */
        @Nullable
        Status republish(Set<Topic> lost);
    }
}
