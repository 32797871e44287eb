package dev.stoker.watcher.tracking;

import dev.stoker.events.Outcome;
import dev.stoker.events.Preemption;
import dev.stoker.events.Reason;
import dev.stoker.watcher.evidence.PodEvidence;
import dev.stoker.watcher.evidence.PodFacts;
import dev.stoker.watcher.rules.DisruptionRules;
import dev.stoker.watcher.rules.PodDisruption;
import dev.stoker.watcher.rules.TerminationRules;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One pod's evidence, and the two conclusions that are drawn from it once each: its outcome and its preemption.
 *
 * <p>The first outcome stands, so a pod that is deleted just after it succeeded has succeeded. But an Event may come
 * after the pod is gone, so "deleted" is concluded only after a wait for a better cause. An Event that misses the wait
 * still makes a preemption.
 */
final class TrackedPod {
    private final OneShotTimer causeTimer = new OneShotTimer();
    private final OneShotTimer preemptorTimer = new OneShotTimer();
    private PodEvidence evidence;
    private @Nullable Outcome outcome;
    private @Nullable Preemption preemption;

    TrackedPod(PodEvidence evidence) {
        this.evidence = evidence;
    }

    PodEvidence evidence() {
        return evidence;
    }

    PodFacts facts() {
        return evidence.pod();
    }

    Optional<Outcome> outcome() {
        return Optional.ofNullable(outcome);
    }

    Optional<Preemption> preemption() {
        return Optional.ofNullable(preemption);
    }

    void learn(UnaryOperator<PodEvidence> change) {
        evidence = change.apply(evidence);
    }

    /** Draws the conclusions that are due. {@code again} runs when one of the waits is over. */
    void conclude(EventLoop loop, Duration eventWait, Runnable again) {
        if (outcome == null) {
            outcome = TerminationRules.of(evidence)
                    .filter(end -> end.reason() != Reason.DRIVER_DELETED || causeTimer.isOver(loop, eventWait, again))
                    .orElse(null);
        }
        if (preemption == null && !endedByItself()) {
            preemption = DisruptionRules.of(evidence)
                    .filter(found -> !found.preemptorToCome() || preemptorTimer.isOver(loop, eventWait, again))
                    .map(found -> preemption(found, loop.now()))
                    .orElse(null);
        }
    }

    boolean hasFailed() {
        return outcome != null && (outcome.reason() == Reason.DRIVER_ERROR || outcome.reason() == Reason.OUT_OF_MEMORY);
    }

    boolean hasSucceeded() {
        return outcome != null && outcome.reason() == Reason.COMPLETED;
    }

    /** Whether it has ended or is on its way out. */
    boolean isOver() {
        return evidence.isDeleted() || facts().hasEnded();
    }

    private boolean endedByItself() {
        return hasFailed() || hasSucceeded();
    }

    private Preemption preemption(PodDisruption disruption, Instant now) {
        PodFacts pod = facts();
        Instant ended = pod.exit() == null ? null : pod.exit().at();
        return new Preemption(
                pod.id().namespace(),
                pod.id().name(),
                pod.id().uid(),
                pod.id().attempt(),
                Optional.ofNullable(disruption.at())
                        .or(() -> Optional.ofNullable(ended))
                        .orElse(now),
                pod.name(),
                pod.uid(),
                pod.role().name().toLowerCase(Locale.ROOT),
                pod.node(),
                disruption.reason(),
                disruption.cause(),
                disruption.by(),
                disruption.message());
    }
}
