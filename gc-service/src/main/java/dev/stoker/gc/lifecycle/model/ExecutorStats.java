package dev.stoker.gc.lifecycle.model;

import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ExecutorExit;
import dev.stoker.events.ResourceRequests;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An attempt's executors. Each watcher counts the ended ones from zero, so the totals are the sum over its epochs.
 *
 * @param counts the live executors of the last report, with the totals of all epochs
 * @param epochs the last few epochs' own totals, by which the growth in a report is known
 * @param peak the most that ran at once
 * @param requests of the live executors that have a node
 * @param exits the latest that were lost, oldest first
 * @param failing set while executors keep failing: how, and what to do
 */
@RecordBuilder
public record ExecutorStats(
        ExecutorCounts counts,
        List<Epoch> epochs,
        int peak,
        @Nullable String waiting,
        @Nullable ResourceRequests requests,
        @Nullable List<ExecutorExit> exits,
        @Nullable String failing)
        implements ExecutorStatsBuilder.With {
    public static final ExecutorStats NONE =
            new ExecutorStats(ExecutorCounts.NONE, List.of(), 0, null, null, null, null);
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
                nowWaiting,
                report.requests(),
                exits,
                failing);
    }

    /** The same with these exits too. Each watcher reports those that it has seen, again and again. */
    public ExecutorStats losing(List<ExecutorExit> told) {
        Map<String, ExecutorExit> byPod = new LinkedHashMap<>();
        Stream.concat(lost().stream(), told.stream()).forEach(exit -> byPod.putIfAbsent(exit.podName(), exit));
        List<ExecutorExit> latest = byPod.values().stream()
                .sorted(Comparator.comparing(ExecutorExit::at))
                .skip(Math.max(0, byPod.size() - ExecutorExit.MAX_KEPT))
                .toList();
        return withExits(latest.isEmpty() ? null : latest);
    }

    public List<ExecutorExit> lost() {
        return Objects.requireNonNullElse(exits, List.of());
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
