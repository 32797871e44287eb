package dev.stoker.watcher.rules;

import dev.stoker.watcher.evidence.PodEvidence;
import dev.stoker.watcher.evidence.PodFacts;
import dev.stoker.watcher.evidence.Signal;
import java.util.Optional;

/** Why a pod does not run yet, in Kubernetes' words: from its status, or else from its latest relevant Event. */
public final class PendingReason {
    private static final String FAILED_SCHEDULING = "FailedScheduling";

    private PendingReason() {}

    /** Empty once the Spark container has started or never will, and while nothing is known to be in its way. */
    public static Optional<String> of(PodEvidence evidence) {
        PodFacts pod = evidence.pod();
        if (!isWaiting(evidence)) {
            return Optional.empty();
        }
        return Optional.ofNullable(pod.obstacle()).or(() -> evidence.signals().stream()
                .filter(PendingReason::isRelevant)
                .filter(event -> pod.node() == null || !event.reason().equals(FAILED_SCHEDULING))
                .reduce((first, last) -> last)
                .map(PendingReason::words));
    }

    public static boolean isWaiting(PodEvidence evidence) {
        return evidence.pod().startedAt() == null && !evidence.pod().hasEnded() && !evidence.isDeleted();
    }

    /** A volume that cannot be mounted shows only in a warning, and a long pull only in its Event. */
    public static boolean isRelevant(Signal signal) {
        return signal.source() == Signal.Source.WARNING_EVENT
                || (signal.source() == Signal.Source.NORMAL_EVENT
                        && signal.reason().equals("Pulling"));
    }

    /** The scheduler says the same in the Event and in the condition; one wording makes that one report. */
    private static String words(Signal event) {
        return event.reason().equals(FAILED_SCHEDULING)
                ? Signal.words("Unschedulable", event.message())
                : event.words();
    }
}
