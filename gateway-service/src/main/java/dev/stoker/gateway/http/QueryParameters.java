package dev.stoker.gateway.http;

import dev.stoker.engine.kind.KindNames;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.ListFilter;
import dev.stoker.gateway.readmodel.ListScope;
import dev.stoker.gateway.readmodel.StatusSummary;
import dev.stoker.gateway.readmodel.TimeWindow;
import io.vertx.core.http.HttpServerRequest;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A request's query parameters. One that cannot be read is a 400 that names it, never a silent default. */
public record QueryParameters(HttpServerRequest request) {

    /** The spellings of {@code dryRun}, which every write obeys or refuses. */
    public static final List<String> DRY_RUN = List.of("dryRun", "dry-run", "dry_run");

    private static final int MAX_LIMIT = 1000;
    private static final int DEFAULT_LIMIT = 100;
    private static final int MAX_VALUE_LENGTH = 256;

    /** Absent where it is missing or blank. */
    public @Nullable String text(String name) {
        String value = request.getParam(name);
        return value == null || value.isBlank() ? null : value.strip();
    }

    /** A flag without a value, as in {@code ?follow}, is set. */
    public boolean flag(String name, boolean absent) {
        String value = request.getParam(name);
        if (value == null) {
            return absent;
        }
        return switch (value.toLowerCase(Locale.ROOT)) {
            case "", "true", "1" -> true;
            case "false", "0" -> false;
            default -> throw ProblemException.invalid(name, "expected true or false, found \"" + value + "\"");
        };
    }

    /** In any of its spellings: whoever misspells this one must not have their request carried out. */
    public boolean dryRun() {
        return DRY_RUN.stream().anyMatch(spelling -> flag(spelling, false));
    }

    /** Whether the body holds files beside the manifest. */
    public boolean upload() {
        return flag("upload", false);
    }

    public @Nullable Integer number(String name, int least) {
        String value = text(name);
        if (value == null) {
            return null;
        }
        if (!value.matches("[0-9]{1,9}") || Integer.parseInt(value) < least) {
            throw ProblemException.invalid(
                    name, "expected a whole number from " + least + " to 999999999, found \"" + value + "\"");
        }
        return Integer.valueOf(value);
    }

    /** The filters of a list, a count or a watch of this kind. */
    public ListFilter filter(KindNames kind) {
        ListFilter filter = ListFilter.parse(request.params()::getAll);
        return kind.equals(ServedKinds.APPLICATIONS)
                ? filter.inQueue(single("queue"), request.params().contains("waiting") ? flag("waiting", false) : null)
                : filter;
    }

    /** Those of an action's parameters that are given, for gc to read. One without a value is a flag that is set. */
    public Map<String, String> ofAction(Set<String> names) {
        Map<String, String> given = new TreeMap<>();
        for (String name : names) {
            if (request.params().contains(name)) {
                given.put(name, Objects.requireNonNullElse(single(name), ""));
            }
        }
        return given;
    }

    private @Nullable String single(String name) {
        if (Set.copyOf(request.params().getAll(name)).size() > 1) {
            throw ProblemException.invalid(name, "expected one value, found several");
        }
        String value = text(name);
        if (value != null && value.length() > MAX_VALUE_LENGTH) {
            throw ProblemException.invalid(
                    name, "expected at most " + MAX_VALUE_LENGTH + " characters, found " + value.length());
        }
        return value;
    }

    /** A question about a time takes in the applications that have been removed since, unless it says otherwise. */
    public ListScope scope(Predicate<StatusSummary> filter, Instant now) {
        TimeWindow window = TimeWindow.parse(request::getParam, now);
        return new ListScope(filter, window, flag("removed", !window.equals(TimeWindow.ALWAYS)));
    }

    public int limit() {
        return limit(DEFAULT_LIMIT);
    }

    /** The size of a page; a larger one than the gateway gives is cut down. */
    public int limit(int absent) {
        Integer limit = number("limit", 1);
        return limit == null ? absent : Math.min(limit, MAX_LIMIT);
    }
}
