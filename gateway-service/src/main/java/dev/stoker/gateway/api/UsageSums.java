package dev.stoker.gateway.api;

import dev.stoker.events.Usage;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.StatusSummary;
import dev.stoker.gateway.readmodel.TimeWindow;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Adds up what applications requested in a window of time, by group. */
final class UsageSums {
    private static final Pattern LABEL = Pattern.compile("label[:=]([\\w./-]{1,317})");

    /** @param group absent for the applications without the label, and in the total */
    record UsageSum(@Nullable String group, long applications, double coreHours, double memoryGibHours) {
        UsageSum plus(UsageSum other) {
            return new UsageSum(
                    group,
                    applications + other.applications,
                    coreHours + other.coreHours,
                    memoryGibHours + other.memoryGibHours);
        }
    }

    /**
     * @param items the largest groups by core-hours
     * @param groups how many there are, beyond the limit too
     * @param completeSince applications that were removed before this are not counted
     */
    record UsageReport(
            List<UsageSum> items,
            int groups,
            UsageSum total,
            @Nullable Instant since,
            Instant until,
            Instant completeSince) {}

    private final Function<StatusSummary, Optional<String>> grouping;
    private final TimeWindow window;
    private final Instant now;
    private final Map<Optional<String>, UsageSum> sums = new HashMap<>();

    /** @throws ProblemException 400, for an unknown grouping */
    UsageSums(@Nullable String by, TimeWindow window, Instant now) {
        this.grouping = grouping(Objects.requireNonNullElse(by, "namespace"));
        this.window = window;
        this.now = now;
    }

    private static Function<StatusSummary, Optional<String>> grouping(String by) {
        Matcher label = LABEL.matcher(by);
        if (label.matches()) {
            String key = label.group(1);
            return application -> Optional.ofNullable(application.labels().get(key));
        }
        return switch (by) {
            case "namespace" -> application -> Optional.of(application.key().namespace());
            case "name" -> application -> Optional.of(application.key().toString());
            default ->
                throw ProblemException.invalid("by", "expected namespace, name or label:KEY, found \"" + by + "\"");
        };
    }

    void add(StatusSummary application) {
        Usage used = application.usage().stream()
                .map(span -> span.within(window, now))
                .reduce(Usage.NONE, Usage::plus);
        Optional<String> group = grouping.apply(application);
        sums.merge(group, new UsageSum(group.orElse(null), 1, used.coreHours(), used.memoryGibHours()), UsageSum::plus);
    }

    UsageReport report(int limit, Instant completeSince) {
        List<UsageSum> largest = sums.values().stream()
                .sorted(Comparator.comparingDouble(UsageSum::coreHours)
                        .reversed()
                        .thenComparing(sum -> Objects.toString(sum.group(), "")))
                .limit(limit)
                .toList();
        UsageSum total = sums.values().stream().reduce(new UsageSum(null, 0, 0, 0), UsageSum::plus);
        return new UsageReport(
                largest,
                sums.size(),
                total,
                window.since(),
                Objects.requireNonNullElse(window.until(), now),
                completeSince);
    }
}
