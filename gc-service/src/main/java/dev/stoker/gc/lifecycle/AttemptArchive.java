package dev.stoker.gc.lifecycle;

import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ArchivedAttempt;
import dev.stoker.events.Topic;
import java.util.ArrayList;
import java.util.List;

/**
 * Keeps the cost of an attempt from growing with those before it. Every change rewrites the stored application and its
 * status document, so these hold long texts only for the latest attempts. Older ones are published whole, once.
 */
final class AttemptArchive {
    static final int MAX_MESSAGE = 120;

    private AttemptArchive() {}

    /** What stays of these attempts, oldest first, when another begins. The last one stays whole. */
    static List<Attempt> abridge(Draft app, List<Attempt> attempts) {
        List<Attempt> kept =
                new ArrayList<>(attempts.subList(Math.max(0, attempts.size() - Attempts.SHOWN + 1), attempts.size()));
        for (int i = 0; i < kept.size() - 1; i++) {
            Attempt whole = kept.get(i);
            kept.set(i, abridged(whole));
            if (!whole.equals(kept.get(i))) {
                Step step = app.step;
                step.publish(
                        Topic.EVENTS,
                        new ArchivedAttempt(step.key.namespace(), step.key.name(), app.definition.uid(), whole));
            }
        }
        return List.copyOf(kept);
    }

    private static Attempt abridged(Attempt whole) {
        return new Attempt(
                whole.number(),
                whole.reason(),
                whole.exitCode(),
                whole.message() == null ? null : Text.head(whole.message(), MAX_MESSAGE),
                whole.node(),
                whole.requestedAt(),
                whole.startedAt(),
                whole.finishedAt(),
                null);
    }
}
