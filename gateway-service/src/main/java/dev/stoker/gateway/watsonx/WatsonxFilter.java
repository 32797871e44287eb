package dev.stoker.gateway.watsonx;

import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.StatusSummary;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The parameters that narrow a list. */
final class WatsonxFilter {

    private WatsonxFilter() {}

    static Predicate<StatusSummary> of(String engine, QueryParameters parameters, Instant now) {
        Set<WatsonxState> states =
                commaList(parameters, "state").stream().map(WatsonxState::parse).collect(Collectors.toSet());
        Predicate<StatusSummary> filter =
                application -> application.key().namespace().equals(engine)
                        && (states.isEmpty()
                                || states.contains(WatsonxState.of(
                                        Objects.requireNonNull(application.state()), application.startedAt() != null)));
        return filter.and(interval(parameters, "submission_time_interval", now, StatusSummary::createdAt))
                .and(interval(parameters, "start_time_interval", now, StatusSummary::startedAt))
                .and(interval(parameters, "end_time_interval", now, StatusSummary::finishedAt));
    }

    static List<String> commaList(QueryParameters parameters, String name) {
        return parameters.request().params().getAll(name).stream()
                .flatMap(list -> Arrays.stream(list.split(",")))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    private static Predicate<StatusSummary> interval(
            QueryParameters parameters, String name, Instant now, Function<StatusSummary, @Nullable Instant> time) {
        List<String> bounds = commaList(parameters, name);
        if (bounds.isEmpty()) {
            return application -> true;
        }
        if (bounds.size() != 2) {
            throw notAnInterval(name, String.join(",", bounds));
        }
        Instant from = bound(name, bounds.get(0), now);
        Instant to = bound(name, bounds.get(1), now);
        return application -> {
            Instant at = time.apply(application);
            return at != null && !at.isBefore(from) && !at.isAfter(to);
        };
    }

    private static Instant bound(String name, String text, Instant now) {
        try {
            return switch (text) {
                case "BEGINNING" -> Instant.MIN;
                case "CURRENT" -> now;
                // An offset's plus sign that was not escaped arrives as a space.
                default -> OffsetDateTime.parse(text.replace(' ', '+')).toInstant();
            };
        } catch (DateTimeParseException e) {
            throw notAnInterval(name, text);
        }
    }

    private static ProblemException notAnInterval(String name, String found) {
        return ProblemException.invalid(
                name,
                "expected FROM,TO, each a time such as 2026-01-31T08:00:00Z or BEGINNING or CURRENT, found \"" + found
                        + "\"");
    }
}
