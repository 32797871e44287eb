package dev.stoker.system.benchmark;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Measurements of one kind. */
final class Samples {
    private final List<Double> values = new ArrayList<>();

    /** The milliseconds that the work takes. */
    static double time(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e6;
    }

    static double millis(Instant from, Instant to) {
        return Duration.between(from, to).toNanos() / 1e6;
    }

    static Samples of(int count, IntToDoubleFunction measurement) {
        Samples samples = new Samples();
        IntStream.range(0, count).mapToDouble(measurement).forEachOrdered(samples::add);
        return samples;
    }

    void add(double value) {
        values.add(value);
    }

    int size() {
        return values.size();
    }

    double mean() {
        return values.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
    }

    double min() {
        return Collections.min(values);
    }

    double median() {
        return percentile(50);
    }

    /** By nearest rank. */
    double percentile(int percent) {
        return values.stream().sorted().toList().get((int) Math.ceil(percent / 100.0 * values.size()) - 1);
    }

    @Override
    public String toString() {
        return values.stream()
                .map(value -> String.format(Locale.ROOT, "%.1f", value))
                .collect(Collectors.joining(", "));
    }
}
