package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ExecutorSample;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An application's executors over time, as two stacked step areas on the attempts' axis. The paths are drawn in a square
 * of 100 by 100.
 *
 * @param all the running and the pending ones
 * @param peak the number at the top edge
 */
public record ExecutorChart(String running, String all, int peak) {

    /** Absent for an application that has had no executor in that time. */
    static @Nullable ExecutorChart of(@Nullable List<ExecutorSample> samples, ToDoubleFunction<Instant> axis) {
        ToIntFunction<ExecutorSample> all = sample -> sample.running() + sample.pending();
        int peak = Stream.ofNullable(samples)
                .flatMap(List::stream)
                .mapToInt(all)
                .max()
                .orElse(0);
        return samples == null || peak == 0
                ? null
                : new ExecutorChart(
                        area(samples, ExecutorSample::running, peak, axis), area(samples, all, peak, axis), peak);
    }

    private static String area(
            List<ExecutorSample> samples,
            ToIntFunction<ExecutorSample> count,
            int peak,
            ToDoubleFunction<Instant> axis) {
        return samples.stream()
                .map(sample -> String.format(
                        Locale.ROOT,
                        "H%.2fV%.2f",
                        axis.applyAsDouble(sample.at()),
                        100 - 100.0 * count.applyAsInt(sample) / peak))
                .collect(Collectors.joining("", "M0 100", "H100V100Z"));
    }
}
