package dev.stoker.watcher.rules;

import dev.stoker.events.Cure;
import dev.stoker.events.Outcome;
import dev.stoker.events.Reason;
import dev.stoker.watcher.diagnosis.Diagnosis;
import dev.stoker.watcher.diagnosis.LogScanner;
import dev.stoker.watcher.evidence.PodEvidence;
import dev.stoker.watcher.evidence.PodFacts;
import dev.stoker.watcher.evidence.Signal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adds to a driver's outcome what its log tells. */
public final class RootCauses {
    private RootCauses() {}

    /** @param log absent where it could not be read. The container's termination message, its end, then stands in */
    public static Outcome explain(Outcome outcome, PodEvidence evidence, @Nullable LogScanner log) {
        PodFacts.ContainerExit exit = evidence.pod().exit();
        if (exit == null || !isByTheProgram(outcome, evidence, exit)) {
            return outcome;
        }
        LogScanner read = log == null ? LogScanner.of(Objects.requireNonNullElse(exit.message(), "")) : log;
        // A program may have written a termination message of its own, which is better than its last lines.
        Outcome tailed = log != null && (exit.message() == null || log.leftOutShutdown())
                ? outcome.withLogTail(log.tail().orElse(exit.message()))
                : outcome;

        Optional<Diagnosis> logged = read.diagnosis(exit.code());
        Diagnosis found = MemoryExit.of(exit)
                .map(MemoryExit::ofDriver)
                .map(byExit -> logged.filter(byLog ->
                                byLog.cure() == byExit.cure() && !byLog.error().uncertain())
                        .orElse(byExit))
                .or(() -> logged)
                .orElse(null);
        if (found == null) {
            String unsure = log == null ? ", and its log could not be read" : ", and its log shows no clear cause";
            return read.gaveUpOnExecutors() ? tailed : tailed.withMessage(outcome.message() + unsure);
        }
        boolean heap = found.cure() == Cure.DRIVER_MEMORY && !found.error().uncertain();
        return tailed.withReason(heap ? Reason.OUT_OF_MEMORY : outcome.reason())
                .withError(found.error())
                .withCure(found.cure());
    }

    /** Not where the container never ran, or the kubelet ended it for its storage or its deadline. */
    private static boolean isByTheProgram(Outcome outcome, PodEvidence evidence, PodFacts.ContainerExit exit) {
        return outcome.reason() == Reason.OUT_OF_MEMORY
                || (outcome.reason() == Reason.DRIVER_ERROR
                        && List.of("", "Error").contains(exit.reason())
                        && evidence.from(Signal.Source.POD_STATUS).isEmpty());
    }
}
