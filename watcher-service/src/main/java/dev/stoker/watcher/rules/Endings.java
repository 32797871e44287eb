package dev.stoker.watcher.rules;

import dev.stoker.events.Outcome;
import dev.stoker.events.Reason;
import dev.stoker.watcher.evidence.Evidence;
import dev.stoker.watcher.evidence.PodFacts.Exit;
import dev.stoker.watcher.evidence.PodFacts.Phase;
import dev.stoker.watcher.evidence.Signal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Why a pod ended. The first rule that applies decides, and words the message. The Spark container counts and sidecars
 * do not; where it never ran, the pod's phase does.
 */
public final class Endings {
    /** Spark's exit code for an uncaught OutOfMemoryError. */
    private static final int SPARK_OUT_OF_MEMORY = 52;

    /** The JVM's own last words. An executor's error that the driver merely logs does not start a line so. */
    private static final Pattern HEAP_EXHAUSTED = Pattern.compile(
            "^(Exception in thread \"main\"|Terminating due to) java\\.lang\\.OutOfMemoryError", Pattern.MULTILINE);

    private record Verdict(Reason reason, String message) {}

    private static final List<Function<Evidence, Optional<Verdict>>> RULES = List.of(
            Endings::disrupted,
            Endings::deleted,
            Endings::overItsOwnLimit,
            Endings::exitedCleanly,
            Endings::outOfMemory,
            Endings::exitedWithError,
            Endings::initContainerFailed,
            Endings::byPhase);

    private Endings() {}

    /** Empty while the Spark container may still run. */
    public static Optional<Outcome> of(Evidence evidence) {
        if (!evidence.pod().hasEnded() && !evidence.isGone()) {
            return Optional.empty();
        }
        return RULES.stream()
                .flatMap(rule -> rule.apply(evidence).stream())
                .findFirst()
                .map(verdict -> outcome(verdict, evidence));
    }

    /** A failure with the log that its pod's status lacked, which may show that memory ran out. */
    public static Outcome withLog(Outcome failure, String log) {
        return HEAP_EXHAUSTED.matcher(log).find() && failure.reason() == Reason.DRIVER_ERROR
                ? new Outcome(
                        Reason.OUT_OF_MEMORY,
                        failure.exitCode(),
                        failure.message() + " after an OutOfMemoryError",
                        failure.finishedAt(),
                        log)
                : new Outcome(failure.reason(), failure.exitCode(), failure.message(), failure.finishedAt(), log);
    }

    private static Outcome outcome(Verdict verdict, Evidence evidence) {
        Exit exit = evidence.pod().exit() == null
                ? evidence.pod().initFailure()
                : evidence.pod().exit();
        if (exit == null) {
            return new Outcome(verdict.reason(), null, verdict.message(), null, null);
        }
        Outcome outcome = new Outcome(verdict.reason(), exit.code(), verdict.message(), exit.at(), null);
        return verdict.reason() == Reason.COMPLETED || exit.message() == null
                ? outcome
                : withLog(outcome, exit.message());
    }

    private static Optional<Verdict> disrupted(Evidence evidence) {
        return Disruptions.of(evidence).map(disruption -> {
            String what = disruption.reason() == Reason.PREEMPTED ? "preempted" : "evicted";
            String by = disruption.by() == null ? "" : " by " + disruption.by();
            String why = Signal.words(disruption.cause(), disruption.message());
            return new Verdict(disruption.reason(), the(evidence) + " was " + what + by + " (" + why + ")");
        });
    }

    /** Whatever the exit code: a program that is told to stop often exits 0. */
    private static Optional<Verdict> deleted(Evidence evidence) {
        boolean cutShort = evidence.deletionBegan() == null
                ? !evidence.pod().hasEnded()
                : !Disruptions.endedBefore(evidence.pod(), evidence.deletionBegan());
        String how = evidence.presence() == Evidence.Presence.VANISHED
                ? " pod was deleted while no watcher saw it, so its outcome is unknown"
                : " pod was deleted before it finished";
        return when(cutShort, Reason.DRIVER_DELETED, the(evidence) + how);
    }

    private static Optional<Verdict> overItsOwnLimit(Evidence evidence) {
        return evidence.from(Signal.Source.POD_STATUS)
                .filter(status ->
                        Disruptions.isOwnLimit(status) || status.reason().equals("DeadlineExceeded"))
                .map(status -> new Verdict(
                        Reason.DRIVER_ERROR, the(evidence) + " pod went over its own limit (" + status.words() + ")"));
    }

    private static Optional<Verdict> exitedCleanly(Evidence evidence) {
        return exit(evidence)
                .filter(exit -> exit.code() == 0)
                .map(exit -> new Verdict(Reason.COMPLETED, the(evidence) + " finished"));
    }

    /** Exit code 137 alone is any SIGKILL. */
    private static Optional<Verdict> outOfMemory(Evidence evidence) {
        return exit(evidence)
                .filter(exit -> exit.reason().equals("OOMKilled") || exit.code() == SPARK_OUT_OF_MEMORY)
                .map(exit -> new Verdict(
                        Reason.OUT_OF_MEMORY,
                        the(evidence)
                                + (exit.code() == SPARK_OUT_OF_MEMORY
                                        ? " ran out of heap and " + exited(exit) + "; give it more memory"
                                        : " went over its memory limit and " + exited(exit)
                                                + "; give it more memory or memory overhead")));
    }

    private static Optional<Verdict> exitedWithError(Evidence evidence) {
        return exit(evidence).map(exit -> new Verdict(Reason.DRIVER_ERROR, the(evidence) + " " + exited(exit)));
    }

    private static Optional<Verdict> initContainerFailed(Evidence evidence) {
        return Optional.ofNullable(evidence.pod().initFailure())
                .map(exit -> new Verdict(
                        Reason.DRIVER_ERROR, "The init container " + exit.container() + " " + exited(exit)));
    }

    private static Optional<Verdict> byPhase(Evidence evidence) {
        String why = evidence.from(Signal.Source.POD_STATUS)
                .map(status -> " (" + status.words() + ")")
                .orElse(", and Kubernetes gives no reason");
        return Optional.of(
                evidence.pod().phase() == Phase.SUCCEEDED
                        ? new Verdict(Reason.COMPLETED, the(evidence) + " pod succeeded")
                        : new Verdict(Reason.DRIVER_ERROR, the(evidence) + " pod failed" + why));
    }

    private static Optional<Verdict> when(boolean applies, Reason reason, String message) {
        return applies ? Optional.of(new Verdict(reason, message)) : Optional.empty();
    }

    private static Optional<Exit> exit(Evidence evidence) {
        return Optional.ofNullable(evidence.pod().exit());
    }

    private static String exited(Exit exit) {
        boolean plain = exit.reason().isEmpty() || exit.reason().equals("Error");
        // A container that never ran has no log: its message is the runtime's account of why.
        String why = exit.reason().equals("StartError") && exit.message() != null
                ? ": " + exit.message().strip()
                : "";
        return "exited with code " + exit.code() + (plain ? "" : " (" + exit.reason() + why + ")");
    }

    private static String the(Evidence evidence) {
        return "The " + evidence.pod().role().name().toLowerCase(Locale.ROOT);
    }
}
