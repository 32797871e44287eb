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
 * @param search a part of the name
 */
public record Selection(
        @Nullable String namespace,
        @Nullable String name,
        List<State> states,
        @Nullable String labels,
        @Nullable String search) {

    public static Selection of(ApplicationKey key) {
        return new Selection(key.namespace(), key.name(), List.of(), null, null);
    }

    ApiRequest narrow(ApiRequest request) {
        return request.with("namespace", namespace)
                .with("name", name)
                .with(
                        "state",
                        states.isEmpty()
                                ? null
                                : states.stream().map(State::name).collect(Collectors.joining(",")))
                .with("label", labels)
                .with("search", search);
    }
}
