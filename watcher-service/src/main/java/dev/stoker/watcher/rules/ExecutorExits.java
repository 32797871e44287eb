package dev.stoker.watcher.rules;

import dev.stoker.events.ExecutorExit;
import dev.stoker.events.Outcome;
import dev.stoker.events.Preemption;
import dev.stoker.watcher.evidence.PodFacts;
import dev.stoker.watcher.evidence.Signal;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Why an executor was lost. */
public final class ExecutorExits {
    private ExecutorExits() {}

    /** Also where Spark deleted the pod first: the driver hears of the JVM's death sooner than Kubernetes does. */
    public static boolean ranOutOfMemory(PodFacts pod) {
        return pod.exit() != null && MemoryExit.of(pod.exit()).isPresent();
    }

    /** For one that failed, or ran out of memory. */
    public static ExecutorExit ofFailure(PodFacts pod, @Nullable Outcome outcome, Instant now) {
        PodFacts.ContainerExit exit = pod.exit();
        MemoryExit memory = exit == null ? null : MemoryExit.of(exit).orElse(null);
        if (exit != null && memory != null) {
            String message = memory.words + " (exit code " + exit.code() + ")";
            return new ExecutorExit(pod.name(), endOf(pod, now), ExecutorExit.OUT_OF_MEMORY, exit.code(), message);
        }
        String message = outcome == null ? "it failed" : outcome.message().replaceFirst("^The executor ", "it ");
        return new ExecutorExit(
                pod.name(), endOf(pod, now), ExecutorExit.ERROR, outcome == null ? null : outcome.exitCode(), message);
    }

    public static ExecutorExit ofDisruption(PodFacts pod, Preemption preemption) {
        return new ExecutorExit(
                pod.name(),
                preemption.at(),
                preemption.reason().toString(),
                pod.exit() == null ? null : pod.exit().code(),
                Signal.words(preemption.cause(), preemption.message()));
    }

    private static Instant endOf(PodFacts pod, Instant now) {
        return pod.exit() == null ? now : Objects.requireNonNullElse(pod.exit().at(), now);
    }
}
