package dev.stoker.gc.lifecycle.attempts;

import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ArchivedAttempt;
import dev.stoker.events.AttemptError;
import dev.stoker.events.Clipping;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import java.util.ArrayList;
import java.util.List;

/**
 * Keeps the cost of an attempt from growing with those before it. Every change rewrites the stored application and its
 * status document, so these hold long texts only for the latest attempts. Older ones are published whole, once.
 */
public final class AttemptArchive {
    /** How many attempts the status document shows. */
    public static final int SHOWN = 20;

    public static final int MAX_MESSAGE = 120;

    private AttemptArchive() {}

    /** What stays of these attempts, oldest first, when another begins. The last one stays whole. */
    public static List<Attempt> abridge(WorkingCopy app, List<Attempt> attempts) {
        List<Attempt> kept =
                new ArrayList<>(attempts.subList(Math.max(0, attempts.size() - SHOWN + 1), attempts.size()));
        for (int i = 0; i < kept.size() - 1; i++) {
            Attempt whole = kept.get(i);
            kept.set(i, abridged(whole));
            if (!whole.equals(kept.get(i))) {
                ReconcileContext context = app.context;
                context.tx.publish(
                        Topic.EVENTS,
                        new ArchivedAttempt(context.key.namespace(), context.key.name(), app.definition.uid(), whole));
            }
        }
        return List.copyOf(kept);
    }

    private static Attempt abridged(Attempt whole) {
        AttemptError error = whole.error();
        return whole.withLogTail(null)
                .withExecutorExits(null)
                .withError(
                        error == null
                                ? null
                                : error.withMessage(Clipping.head(error.message(), MAX_MESSAGE))
                                        .withHint(null))
                .withMessage(whole.message() == null ? null : Clipping.head(whole.message(), MAX_MESSAGE));
    }
}
