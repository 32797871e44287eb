package dev.stoker.gc.lifecycle.failures;

import dev.stoker.events.AttemptError;
import dev.stoker.events.Cure;
import dev.stoker.events.ExecutorExit;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.model.ExecutorStats;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.Text;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says so while a running driver loses executors again and again. Spark replaces one now and then without harm. */
public final class FailingExecutors {
    public static final Duration WINDOW = Duration.ofMinutes(10);
    private static final int REPEATEDLY = 2;

    /** Spark's exit code for an executor whose heap is exhausted. */
    private static final int HEAP = 52;

    private FailingExecutors() {}

    public static void review(WorkingCopy app) {
        Run run = app.live();
        if (run == null) {
            return;
        }
        ExecutorStats stats = run.executorStats();
        List<ExecutorExit> recent = failures(stats)
                .filter(exit -> !app.context.reached(exit.at().plus(WINDOW)))
                .toList();
        String failing = recent.size() < REPEATEDLY ? null : describe(app, recent.get(recent.size() - 1));
        app.run = run.withExecutorStats(stats.withFailing(failing));
        if (failing != null && stats.failing() == null) {
            app.warn("ExecutorsFailing", failing);
        }
    }

    /** The executor that failed last, as the cause of a driver that gave up for want of executors. */
    static Optional<AttemptError> asCause(WorkingCopy app, ExecutorStats stats) {
        return failures(stats)
                .reduce((first, last) -> last)
                .map(exit -> new AttemptError("ExecutorsFailed", exit.message(), null).withHint(hint(app, exit)));
    }

    private static Stream<ExecutorExit> failures(ExecutorStats stats) {
        return stats.lost().stream().filter(exit -> List.of(ExecutorExit.OUT_OF_MEMORY, ExecutorExit.ERROR)
                .contains(exit.reason()));
    }

    private static String describe(WorkingCopy app, ExecutorExit last) {
        return Text.sentences(
                "Executors keep failing. The last was " + last.podName() + ": " + last.message() + ".",
                Objects.requireNonNullElse(hint(app, last), ""));
    }

    private static @Nullable String hint(WorkingCopy app, ExecutorExit exit) {
        if (!exit.reason().equals(ExecutorExit.OUT_OF_MEMORY)) {
            return null;
        }
        Cure cure = Objects.equals(exit.exitCode(), HEAP) ? Cure.EXECUTOR_MEMORY : Cure.EXECUTOR_MEMORY_OVERHEAD;
        return Hints.of(cure, app.definition.format());
    }
}
