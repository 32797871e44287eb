package dev.stoker.gc.lifecycle.history;

import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ExecutorSample;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.model.Run;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Keeps an application's executors over time in a bounded number of samples, however long it runs. */
public final class ExecutorTimeline {
    public static final int MAX_SAMPLES = 60;

    private ExecutorTimeline() {}

    public static void sample(WorkingCopy app) {
        Run live = app.live();
        ExecutorCounts counts =
                live == null ? ExecutorCounts.NONE : live.executorStats().counts();
        List<ExecutorSample> before = Objects.requireNonNullElse(app.executorTimeline, List.of());
        ExecutorSample last =
                before.isEmpty() ? new ExecutorSample(app.context.now, 0, 0) : before.get(before.size() - 1);
        if (last.running() == counts.running() && last.pending() == counts.pending()) {
            return;
        }
        List<ExecutorSample> samples = new ArrayList<>(before);
        Instant at = Collections.max(List.of(last.at(), app.context.now));
        samples.add(new ExecutorSample(at, counts.running(), counts.pending()));
        if (samples.size() > MAX_SAMPLES) {
            samples.remove(leastTelling(samples));
        }
        app.executorTimeline = List.copyOf(samples);
    }

    /** The sample without which the chart's area changes least. The first and the last stay. */
    private static int leastTelling(List<ExecutorSample> samples) {
        return IntStream.range(1, samples.size() - 1)
                .boxed()
                .min(Comparator.comparingDouble(i -> area(samples.get(i - 1), samples.get(i), samples.get(i + 1))))
                .orElseThrow();
    }

    private static double area(ExecutorSample before, ExecutorSample sample, ExecutorSample after) {
        double height =
                (double) Math.abs(sample.running() - before.running()) + Math.abs(sample.pending() - before.pending());
        return height * Duration.between(sample.at(), after.at()).toMillis();
    }
}
