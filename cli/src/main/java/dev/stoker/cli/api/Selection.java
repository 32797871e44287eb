package dev.stoker.cli.api;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.State;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which objects a list or a watch is about. What is absent or empty narrows nothing.
 *
 * @param labels a selector as kubectl takes it
 * @param search a part of the name or of the display name
 * @param history absent for the applications that exist, whenever they ran
 * @param queue absent for applications in any queue or in none
 */
public record Selection(
        ObjectKind kind,
        @Nullable String namespace,
        @Nullable String name,
        List<State> states,
        @Nullable String labels,
        @Nullable String search,
        List<String> reasons,
        @Nullable Past history,
        @Nullable Members queue) {

    /** The applications in a queue of the namespace: those that wait, those that hold a place, or if absent both. */
    public record Members(String queue, @Nullable Boolean waiting) {}

    /** A stretch of time, as the server reads it, and whether removed applications count; absent: the server decides. */
    public record Past(
            @Nullable String since,
            @Nullable String until,
            @Nullable Boolean removed) {}

    public static Selection of(ObjectKind kind, ApplicationKey key) {
        return in(kind, null).only(key);
    }

    public static Selection in(ObjectKind kind, @Nullable String namespace) {
        return new Selection(kind, namespace, null, List.of(), null, null, List.of(), null, null);
    }

    /** The one object, if it matches. */
    public Selection only(ApplicationKey key) {
        return new Selection(kind, key.namespace(), key.name(), states, labels, search, reasons, history, queue);
    }

    /** @param past absent for those that exist */
    public Selection during(@Nullable Past past) {
        return new Selection(kind, namespace, name, states, labels, search, reasons, past, queue);
    }

    /** For a watch, whose {@code since} is a position. */
    public Selection fromNowOn() {
        return during(null);
    }

    public Selection inQueue(ApplicationKey key, @Nullable Boolean waiting) {
        Members members = new Members(key.name(), waiting);
        return new Selection(kind, key.namespace(), name, states, labels, search, reasons, history, members);
    }

    public Selection runsOf(ApplicationKey schedule) {
        String selector = (labels == null ? "" : labels + ",") + ScheduleStatus.LABEL + "=" + schedule.name();
        return new Selection(kind, schedule.namespace(), name, states, selector, search, reasons, history, queue);
    }

    ApiRequest narrow(ApiRequest request) {
        if (history != null) {
            request.with("since", history.since())
                    .with("until", history.until())
                    .with("removed", history.removed());
        }
        if (queue != null) {
            request.with("queue", queue.queue()).with("waiting", queue.waiting());
        }
        return request.with("namespace", namespace)
                .with("name", name)
                .with(
                        "state",
                        states.isEmpty()
                                ? null
                                : states.stream().map(State::name).collect(Collectors.joining(",")))
                .with("label", labels)
                .with("search", search)
                .with("reason", reasons.isEmpty() ? null : String.join(",", reasons));
    }
}
