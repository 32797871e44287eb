package dev.stoker.gateway.readmodel;

import java.util.function.Predicate;

/**
 * Which objects a list, a count or a sum takes in.
 *
 * @param removed whether removed applications are among them
 */
public record ListScope(Predicate<StatusSummary> filter, TimeWindow window, boolean removed) {

    /** Of those that exist. */
    public static ListScope of(Predicate<StatusSummary> filter) {
        return new ListScope(filter, TimeWindow.ALWAYS, false);
    }

    boolean includes(StatusSummary object) {
        return filter.test(object) && window.test(object);
    }
}
