package dev.stoker.gc.lifecycle.status;

import dev.stoker.gc.lifecycle.model.Application;
import dev.stoker.gc.lifecycle.model.DesiredState;
import dev.stoker.gc.lifecycle.model.ExecutorStats;
import dev.stoker.gc.lifecycle.model.Intent;
import dev.stoker.gc.lifecycle.model.PodState;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.Seat;
import dev.stoker.gc.lifecycle.model.Text;
import dev.stoker.spec.Policy;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The status document's {@code message}: what an application waits for, or why it ended. */
public final class StatusMessage {
    private StatusMessage() {}

    public static String of(Application app) {
        Intent intent = app.intent();
        Run run = app.run();
        if (app.heldBack() != null) {
            return Text.sentences(intent.message(), app.heldBack());
        }
        Seat seat = app.seat();
        if (seat != null && seat.waits()) {
            String asking = "Asking queue " + seat.place().name() + " for a place.";
            return Text.sentences(intent.message(), Objects.requireNonNullElse(seat.message(), asking));
        }
        if (run == null) {
            return intent.message();
        }
        if (intent.desired() == DesiredState.RUN) {
            return obstacle(app.definition().policy(), run).orElseGet(() -> progress(run));
        }
        boolean awaitsDriver = !run.removed() && (intent.settledAt() == null || intent.deleting());
        if (awaitsDriver) {
            String waiting = "Waiting for driver pod " + run.podName() + " to go.";
            return Text.sentences(intent.message(), Objects.requireNonNullElse(run.blocked(), waiting));
        }
        Instant next = intent.nextAttemptAt();
        return next == null
                ? intent.message()
                : Text.sentences(intent.message(), "The next attempt starts at " + next + ".");
    }

    /** What holds up an attempt that has not ended. */
    public static Optional<String> obstacle(Policy policy, Run run) {
        PodState pod = run.pod();
        if (pod.disruption() != null) {
            return Optional.of(Text.sentences(pod.disruption().message(), terminating(run)));
        }
        if (pod.terminatingSince() != null) {
            return Optional.of(terminating(run));
        }
        return Optional.ofNullable(run.inspection())
                .map(Run.Inspection::waiting)
                .or(() -> Optional.ofNullable(run.blocked()))
                .or(() -> Optional.ofNullable(pod.waiting()))
                .or(() -> pod.startedAt() == null
                        ? Optional.empty()
                        : executors(policy.executors(), run.executorStats()));
    }

    private static String terminating(Run run) {
        return "Driver pod " + run.podName() + " is Terminating. If its node is dead, stop or restart with force.";
    }

    private static Optional<String> executors(Policy.Executors wanted, ExecutorStats executorStats) {
        int running = executorStats.counts().running();
        String shortage = "";
        if (executorStats.peak() < wanted.initial()) {
            shortage = running + " of the first " + wanted.initial() + " executors run.";
        } else if (running < wanted.minimum()) {
            shortage = running + " executors run, fewer than the minimum of " + wanted.minimum() + ".";
        }
        return Stream.of(shortage, executorStats.waiting(), executorStats.failing())
                .filter(Objects::nonNull)
                .reduce(Text::sentences)
                .filter(text -> !text.isEmpty());
    }

    private static String progress(Run run) {
        PodState pod = run.pod();
        if (pod.uid() == null) {
            return "Waiting for the submitter to create the driver pod.";
        }
        if (pod.seen() == null) {
            return "The driver pod was created. Waiting for the watcher to report it.";
        }
        return pod.startedAt() == null ? "Waiting for the driver pod to start." : "The driver is running.";
    }
}
