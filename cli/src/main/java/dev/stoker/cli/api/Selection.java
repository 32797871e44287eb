package dev.stoker.cli.api;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.State;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which applications a list or a watch is about. What is absent or empty narrows nothing.
 *
 * @param labels a selector as kubectl takes it
 * @param search a part of the name or of the display name
 * @param history absent for the applications that exist, whenever they ran
 */
public record Selection(
        @Nullable String namespace,
        @Nullable String name,
        List<State> states,
        @Nullable String labels,
        @Nullable String search,
        List<String> reasons,
        @Nullable Past history) {

    /** A stretch of time, as the server reads it, and whether removed applications count; absent: the server decides. */
    public record Past(
            @Nullable String since,
            @Nullable String until,
            @Nullable Boolean removed) {}

    public static Selection of(ApplicationKey key) {
        return in(null).only(key);
    }

    public static Selection in(@Nullable String namespace) {
        return new Selection(namespace, null, List.of(), null, null, List.of(), null);
    }

    /** The one application, if it matches. */
    public Selection only(ApplicationKey key) {
        return new Selection(key.namespace(), key.name(), states, labels, search, reasons, history);
    }

    public Selection during(Past past) {
        return new Selection(namespace, name, states, labels, search, reasons, past);
    }

    /** For a watch, whose {@code since} is a position. */
    public Selection fromNowOn() {
        return new Selection(namespace, name, states, labels, search, reasons, null);
    }

    ApiRequest narrow(ApiRequest request) {
        if (history != null) {
            request.with("since", history.since())
                    .with("until", history.until())
                    .with("removed", history.removed());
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
