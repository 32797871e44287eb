package dev.stoker.gateway.readmodel;

import dev.stoker.events.QueuePlace;
import dev.stoker.gateway.problem.ProblemException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Narrows a list of applications to the members of one queue.
 *
 * @param waiting whether to those that wait, or to those that hold a place; absent for both
 */
public record QueueFilter(
        String namespace, String name, @Nullable Boolean waiting) implements Predicate<StatusSummary> {

    /** Absent without the parameter {@code queue}. */
    static @Nullable QueueFilter parse(@Nullable String namespace, @Nullable String queue, @Nullable Boolean waiting) {
        if (queue == null) {
            if (waiting != null) {
                throw ProblemException.invalid("waiting", "it applies to a queue's members: add queue=NAME");
            }
            return null;
        }
        if (namespace == null) {
            throw ProblemException.invalid("queue", "a queue belongs to a namespace: add namespace=NAME");
        }
        return new QueueFilter(namespace, queue, waiting);
    }

    @Override
    public boolean test(StatusSummary application) {
        QueuePlace place = application.place();
        return place != null
                && place.name().equals(name)
                && application.key().namespace().equals(namespace)
                && (waiting == null || waiting == (place.admittedAt() == null));
    }
}
