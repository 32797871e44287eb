package dev.stoker.watcher.rules;

import dev.stoker.events.Outcome;
import dev.stoker.events.Reason;
import dev.stoker.watcher.evidence.PodEvidence;
import dev.stoker.watcher.evidence.PodFacts.ContainerExit;
import dev.stoker.watcher.evidence.PodFacts.PodPhase;
import dev.stoker.watcher.evidence.Signal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/**
 * Why a pod ended. The first rule that applies decides, and words the message. The Spark container counts and sidecars
 * do not; where it never ran, the pod's phase does.
 */
public final class TerminationRules {

    private record Termination(Reason reason, String message) {}

    private static final List<Function<PodEvidence, Optional<Termination>>> RULES = List.of(
            TerminationRules::disrupted,
            TerminationRules::deleted,
            TerminationRules::overItsOwnLimit,
            TerminationRules::exitedCleanly,
            TerminationRules::outOfMemory,
            TerminationRules::exitedWithError,
            TerminationRules::initContainerFailed,
            TerminationRules::byPhase);

    private TerminationRules() {}

    /** Empty while the Spark container may still run. */
    public static Optional<Outcome> of(PodEvidence evidence) {
        if (!evidence.pod().hasEnded() && !evidence.isGone()) {
            return Optional.empty();
        }
        return RULES.stream()
                .flatMap(rule -> rule.apply(evidence).stream())
                .findFirst()
                .map(termination -> outcome(termination, evidence));
    }

    private static Outcome outcome(Termination termination, PodEvidence evidence) {
        ContainerExit exit = evidence.pod().exit() == null
                ? evidence.pod().initFailure()
                : evidence.pod().exit();
        if (exit == null) {
            return new Outcome(termination.reason(), null, termination.message(), null, null);
        }
        String tail = termination.reason() == Reason.COMPLETED ? null : exit.message();
        return new Outcome(termination.reason(), exit.code(), termination.message(), exit.at(), tail);
    }

    private static Optional<Termination> disrupted(PodEvidence evidence) {
        return DisruptionRules.of(evidence).map(disruption -> {
            String lost = disruption.reason() == Reason.PREEMPTED ? "preempted" : "evicted";
            String what =
                    DisruptionRules.isRejection(disruption.cause()) ? "rejected by its node before it started" : lost;
            String by = disruption.by() == null ? "" : " by " + disruption.by();
            String why = Signal.words(disruption.cause(), disruption.message());
            return new Termination(disruption.reason(), the(evidence) + " was " + what + by + " (" + why + ")");
        });
    }

    /** Whatever the exit code: a program that is told to stop often exits 0. */
    private static Optional<Termination> deleted(PodEvidence evidence) {
        boolean cutShort = evidence.deletionBegan() == null
                ? !evidence.pod().hasEnded()
                : !DisruptionRules.endedBefore(evidence.pod(), evidence.deletionBegan());
        String how = evidence.presence() == PodEvidence.Presence.VANISHED
                ? " pod was deleted while no watcher saw it, so its outcome is unknown"
                : " pod was deleted before it finished";
        return when(cutShort, Reason.DRIVER_DELETED, the(evidence) + how);
    }

    private static Optional<Termination> overItsOwnLimit(PodEvidence evidence) {
        return evidence.from(Signal.Source.POD_STATUS)
                .filter(status ->
                        DisruptionRules.isOwnLimit(status) || status.reason().equals("DeadlineExceeded"))
                .map(status -> new Termination(
                        Reason.DRIVER_ERROR, the(evidence) + " pod went over its own limit (" + status.words() + ")"));
    }

    private static Optional<Termination> exitedCleanly(PodEvidence evidence) {
        return exit(evidence)
                .filter(exit -> exit.code() == 0)
                .map(exit -> new Termination(Reason.COMPLETED, the(evidence) + " finished"));
    }

    private static Optional<Termination> outOfMemory(PodEvidence evidence) {
        return exit(evidence)
                .filter(exit -> MemoryExit.of(exit).isPresent())
                .map(exit -> new Termination(Reason.OUT_OF_MEMORY, the(evidence) + " exited with code " + exit.code()));
    }

    private static Optional<Termination> exitedWithError(PodEvidence evidence) {
        return exit(evidence).map(exit -> new Termination(Reason.DRIVER_ERROR, the(evidence) + " " + exited(exit)));
    }

    private static Optional<Termination> initContainerFailed(PodEvidence evidence) {
        return Optional.ofNullable(evidence.pod().initFailure())
                .map(exit -> new Termination(
                        Reason.DRIVER_ERROR, "The init container " + exit.container() + " " + exited(exit)));
    }

    private static Optional<Termination> byPhase(PodEvidence evidence) {
        String why = evidence.from(Signal.Source.POD_STATUS)
                .map(status -> " (" + status.words() + ")")
                .orElse(", and Kubernetes gives no reason");
        return Optional.of(
                evidence.pod().phase() == PodPhase.SUCCEEDED
                        ? new Termination(Reason.COMPLETED, the(evidence) + " pod succeeded")
                        : new Termination(Reason.DRIVER_ERROR, the(evidence) + " pod failed" + why));
    }

    private static Optional<Termination> when(boolean applies, Reason reason, String message) {
        return applies ? Optional.of(new Termination(reason, message)) : Optional.empty();
    }

    private static Optional<ContainerExit> exit(PodEvidence evidence) {
        return Optional.ofNullable(evidence.pod().exit());
    }

    private static String exited(ContainerExit exit) {
        boolean plain = exit.reason().isEmpty() || exit.reason().equals("Error");
        // A container that never ran has no log: its message is the runtime's account of why.
        String why = exit.reason().equals("StartError") && exit.message() != null
                ? ": " + exit.message().strip()
                : "";
        return "exited with code " + exit.code() + (plain ? "" : " (" + exit.reason() + why + ")");
    }

    private static String the(PodEvidence evidence) {
        return "The " + evidence.pod().role().name().toLowerCase(Locale.ROOT);
    }
}
