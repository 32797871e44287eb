package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ScheduleStatus.ScheduledRun;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * A schedule's latest runs as bars, the newest on the right: the height is the duration, and the colour the outcome.
 *
 * @param longest the duration at the top edge
 * @param summary the same in words
 */
public record RunChart(List<RunBar> bars, String longest, String summary) {
    /** As many as a status holds. */
    private static final int SLOTS = 20;

    /** The share of the height that keeps a run visible that was short or never started. */
    private static final double LOWEST = 0.12;

    /** One run. */
    public record RunBar(String name, String tone, String x, String y, String height, String title) {}

    /** @param runs newest first */
    static RunChart of(List<ScheduledRun> runs, Instant now) {
        List<ScheduledRun> shown = runs.subList(0, Math.min(SLOTS, runs.size()));
        long longest = shown.stream().mapToLong(run -> millis(run, now)).max().orElse(0);
        List<RunBar> bars = new ArrayList<>();
        for (int i = 0; i < shown.size(); i++) {
            ScheduledRun run = shown.get(i);
            Badge badge = Badge.of(run.state());
            double height = Math.max(LOWEST, millis(run, now) / (double) Math.max(1, longest));
            bars.add(new RunBar(
                    run.name(),
                    badge.tone(),
                    Amounts.percent(SLOTS - i - 0.88, SLOTS),
                    Amounts.percent(1 - height, 1),
                    Amounts.percent(height, 1),
                    (run.name() + ": " + badge.label() + " " + duration(run, now)).strip()));
        }
        return new RunChart(bars, Moment.span(Duration.ofMillis(longest), 2), summary(shown));
    }

    /** So far, for one that is active; empty for one that has not started. */
    static String duration(ScheduledRun run, Instant now) {
        return run.startedAt() == null ? "" : Moment.span(Duration.ofMillis(millis(run, now)), 2);
    }

    private static long millis(ScheduledRun run, Instant now) {
        if (run.durationMillis() != null) {
            return run.durationMillis();
        }
        return run.startedAt() == null
                ? 0
                : Math.max(
                        0,
                        Duration.between(run.startedAt(), Objects.requireNonNullElse(run.finishedAt(), now))
                                .toMillis());
    }

    private static String summary(List<ScheduledRun> runs) {
        Map<String, Long> outcomes = runs.stream()
                .sorted(Comparator.comparing(ScheduledRun::state))
                .collect(Collectors.groupingBy(
                        run -> run.state().isFinal() ? run.state().name().toLowerCase(Locale.ROOT) : "active",
                        LinkedHashMap::new,
                        Collectors.counting()));
        return outcomes.entrySet().stream()
                .map(outcome -> outcome.getValue() + " " + outcome.getKey())
                .collect(Collectors.joining(", "));
    }
}
