package dev.stoker.engine;

import dev.stoker.events.RequestAnswered;
import dev.stoker.events.Status;
import dev.stoker.events.Topic;
import org.jspecify.annotations.Nullable;

/** Keeps back the answer to an object's creation until the object is in effect, so that its sender can rely on it at once. */
public final class HeldAnswer {
    private HeldAnswer() {}

    static void hold(Transaction tx, RequestAnswered answer) {
        tx.write(Store.RECEIPTS, entry(tx), answer);
    }

    /** Publishes it with this status, if there is one to publish. */
    public static void release(Transaction tx, @Nullable Status status) {
        RequestAnswered held = tx.read(Store.RECEIPTS, entry(tx), RequestAnswered.class);
        if (held != null) {
            tx.write(Store.RECEIPTS, entry(tx), null);
            tx.publish(
                    Topic.EVENTS,
                    RequestAnswered.about(
                                    held.requestId(),
                                    tx.key(),
                                    tx.now(),
                                    held.result(),
                                    held.message(),
                                    held.warnings(),
                                    status)
                            .withWarnings(held.warningDetails()));
        }
    }

    private static String entry(Transaction tx) {
        return tx.key() + "/held-answer";
    }
}
