package dev.stoker.gc.lifecycle.model;

import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.ExecutorCounts;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An attempt's executors. Each watcher counts the ended ones from zero, so the totals are the sum over its epochs.
 *
 * @param counts the live executors of the last report, with the totals of all epochs
 * @param epochs the last few epochs' own totals, by which the growth in a report is known
 * @param peak the most that ran at once
 */
@RecordBuilder
public record ExecutorStats(
        ExecutorCounts counts,
        List<Epoch> epochs,
        int peak,
        @Nullable String waiting) implements ExecutorStatsBuilder.With {
    public static final ExecutorStats NONE = new ExecutorStats(ExecutorCounts.NONE, List.of(), 0, null);
    private static final int MAX_EPOCHS = 4;

    public record Epoch(String name, Instant at, long succeeded, long failed, long preempted) {}

    public boolean anyLive() {
        return counts.pending() > 0 || counts.running() > 0;
    }

    public ExecutorStats after(ExecutorsObserved report, @Nullable String nowWaiting) {
        Epoch last = epochs.stream()
                .filter(epoch -> epoch.name().equals(report.epoch()))
                .findFirst()
                .orElseGet(() -> new Epoch(report.epoch(), report.at(), 0, 0, 0));
        if (report.at().isBefore(last.at())) {
            return this;
        }
        ExecutorCounts told = report.executors();
        Epoch next = new Epoch(
                last.name(),
                report.at(),
                Math.max(last.succeeded(), told.succeeded()),
                Math.max(last.failed(), told.failed()),
                Math.max(last.preempted(), told.preempted()));
        Map<String, ExecutorCounts.Phase> pods = new LinkedHashMap<>();
        told.pods().entrySet().stream()
                .limit(ExecutorCounts.MAX_PODS)
                .forEach(pod -> pods.put(pod.getKey(), pod.getValue()));
        return new ExecutorStats(
                new ExecutorCounts(
                        told.pending(),
                        told.running(),
                        counts.succeeded() + next.succeeded() - last.succeeded(),
                        counts.failed() + next.failed() - last.failed(),
                        counts.preempted() + next.preempted() - last.preempted(),
                        pods),
                Stream.concat(Stream.of(next), epochs.stream().filter(epoch -> !epoch.equals(last)))
                        .limit(MAX_EPOCHS)
                        .toList(),
                Math.max(peak, told.running()),
                nowWaiting);
    }

    /** The counts once the driver is gone, and has taken its executors with it. */
    public ExecutorCounts orphaned(ExecutorCounts.Phase fate) {
        Map<String, ExecutorCounts.Phase> pods = new LinkedHashMap<>(counts.pods());
        pods.replaceAll((name, phase) ->
                phase == ExecutorCounts.Phase.PENDING || phase == ExecutorCounts.Phase.RUNNING ? fate : phase);
        return new ExecutorCounts(0, 0, counts.succeeded(), counts.failed(), counts.preempted(), pods);
    }

    public ExecutorStats peaking(int running) {
        return withPeak(Math.max(peak, running));
    }
}
