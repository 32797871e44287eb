package dev.stoker.gateway.watsonx;

import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.StatusSummary;
import dev.stoker.spec.Fault;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The parameters that narrow a list. */
final class WatsonxFilter {

    private static final String STATE = "state";
    private static final String SUBMITTED = "submission_time_interval";
    private static final String STARTED = "start_time_interval";
    private static final String ENDED = "end_time_interval";

    static final List<String> PARAMETERS = List.of(STATE, SUBMITTED, STARTED, ENDED);

    /** States of Analytics Engine that a list may ask for and no application has, with where to look instead. */
    private static final Map<String, String> UNUSED_STATES = Map.of(
            "auto_terminated", "one that ran out of time is failed",
            "ops_terminated", "one that an administrator ended is stopped or failed");

    private WatsonxFilter() {}

    static Predicate<StatusSummary> of(IbmApi api, String namespace, QueryParameters parameters, Instant now) {
        List<String> words = commaList(parameters, STATE);
        Set<WatsonxState> states = words.stream()
                .filter(word -> !UNUSED_STATES.containsKey(word.toLowerCase(Locale.ROOT)))
                .map(WatsonxState::parse)
                .collect(Collectors.toSet());
        Predicate<StatusSummary> filter =
                application -> application.key().namespace().equals(namespace)
                        && (words.isEmpty()
                                || states.contains(WatsonxState.of(
                                        Objects.requireNonNull(application.state()), application.startedAt() != null)));
        return filter.and(interval(api, parameters, SUBMITTED, now, StatusSummary::createdAt))
                .and(interval(api, parameters, STARTED, now, StatusSummary::startedAt))
                .and(interval(api, parameters, ENDED, now, StatusSummary::finishedAt));
    }

    static List<Fault> warnings(QueryParameters parameters) {
        return commaList(parameters, STATE).stream()
                .map(word -> word.toLowerCase(Locale.ROOT))
                .filter(UNUSED_STATES::containsKey)
                .distinct()
                .map(word -> new Fault(STATE, "no application is ever " + word + ": " + UNUSED_STATES.get(word), null))
                .toList();
    }

    static List<String> commaList(QueryParameters parameters, String name) {
        return parameters.request().params().getAll(name).stream()
                .flatMap(list -> Arrays.stream(list.split(",")))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    private static Predicate<StatusSummary> interval(
            IbmApi api,
            QueryParameters parameters,
            String name,
            Instant now,
            Function<StatusSummary, @Nullable Instant> time) {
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
            return at != null && !at.isBefore(from) && (at.isBefore(to) || (at.equals(to) && api.includesUpperBound()));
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
