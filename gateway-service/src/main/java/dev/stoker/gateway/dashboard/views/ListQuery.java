package dev.stoker.gateway.dashboard.views;

import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The list's filters as they were typed; empty where there is none. */
public record ListQuery(
        String namespace, String state, String label, String search, String reason, String since, String cursor) {
    static final ListQuery ALL = new ListQuery("", "", "", "", "", "", "");

    public static ListQuery of(Function<String, @Nullable String> parameters) {
        Function<String, String> value =
                name -> Objects.requireNonNullElse(parameters.apply(name), "").strip();
        return new ListQuery(
                value.apply("namespace"),
                value.apply("state"),
                value.apply("label"),
                value.apply("search"),
                value.apply("reason"),
                value.apply("since"),
                value.apply("cursor"));
    }

    ListQuery inState(String other) {
        return new ListQuery(namespace, other, label, search, reason, since, "");
    }

    ListQuery from(String other) {
        return new ListQuery(namespace, state, label, search, reason, since, other);
    }

    String link() {
        return link("/");
    }

    String link(String path) {
        return Links.with(
                path,
                Map.of(
                        "namespace",
                        namespace,
                        "state",
                        state,
                        "label",
                        label,
                        "search",
                        search,
                        "reason",
                        reason,
                        "since",
                        since,
                        "cursor",
                        cursor));
    }
}
