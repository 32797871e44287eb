package dev.stoker.watcher.rules;

import static dev.stoker.events.Reason.EVICTED;
import static dev.stoker.events.Reason.PREEMPTED;

import dev.stoker.events.Reason;
import dev.stoker.watcher.evidence.PodEvidence;
import dev.stoker.watcher.evidence.PodFacts;
import dev.stoker.watcher.evidence.Signal;
import dev.stoker.watcher.evidence.Signal.Source;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Whether a pod was preempted or evicted. The first rule that a signal matches decides.
 *
 * <p>A signal only announces a disruption. It counts only once the pod is being deleted or has ended, only if it came at about the
 * time that this began, and not if the Spark container had ended before.
 */
public final class DisruptionRules {
    private static final String BY_SCHEDULER = "PreemptionByScheduler";
    private static final String BY_KUBELET = "TerminationByKubelet";
    private static final String REJECTIONS =
            "OutOf.+|UnexpectedAdmissionError|NodeAffinity|NodePorts|TaintToleration|TopologyAffinityError|SMTAlignmentError";
    private static final Pattern YUNIKORN = Pattern.compile("Preempted by (\\S+) from application (\\S+)");
    private static final Pattern OWN_LIMIT =
            Pattern.compile("exceeds the (total )?limit|exceeded its local ephemeral storage limit");

    /** After this long Kubernetes itself withdraws a disruption that has not come about. */
    private static final Duration INTENT_LAPSES = Duration.ofMinutes(2);

    /** A signal later than this after the deletion began hit a pod that was leaving anyway. */
    private static final Duration LATE_SIGNAL = Duration.ofSeconds(5);

    /** The cause is the signal's own reason unless the rule gives one. */
    private record SignalRule(
            Predicate<Signal> matches,
            Reason reason,
            @Nullable String cause) {}

    private static final List<SignalRule> RULES = List.of(
            // kube-scheduler: the condition since 1.25, the Event before.
            new SignalRule(is(Source.DISRUPTION_TARGET, "PreemptionBy(Kube)?Scheduler"), PREEMPTED, BY_SCHEDULER),
            new SignalRule(event(".*").and(says(YUNIKORN)), PREEMPTED, "PreemptionByYuniKorn"),
            new SignalRule(event("Preempted"), PREEMPTED, BY_SCHEDULER),
            // Volcano and Kueue.
            new SignalRule(is(Source.NOT_READY, "Evict").or(event("Evict")), PREEMPTED, "PreemptionByVolcano"),
            new SignalRule(
                    is(Source.TERMINATION_TARGET, "WorkloadEvictedDueToPreempted.*|StoppedByKueue"), PREEMPTED, null),
            new SignalRule(is(Source.TERMINATION_TARGET, "WorkloadEvicted.*"), EVICTED, null),
            // The kubelet makes room for a critical pod.
            new SignalRule(
                    is(Source.POD_STATUS, "Preempting").or(event("Preempting")), PREEMPTED, "PreemptionByKubelet"),
            // The kubelet refuses a pod that the scheduler gave it, since the node has changed meanwhile.
            new SignalRule(is(Source.POD_STATUS, REJECTIONS), EVICTED, null),
            // Drain, NoExecute taint, a deleted node, node pressure, node shutdown, and reasons yet to be invented.
            new SignalRule(is(Source.DISRUPTION_TARGET, ".*"), EVICTED, null),
            // The same in clusters that set no condition.
            new SignalRule(is(Source.POD_STATUS, "Evicted|Terminated|(Node)?Shutdown"), EVICTED, BY_KUBELET),
            new SignalRule(is(Source.POD_STATUS, "NodeLost"), EVICTED, null),
            new SignalRule(
                    event("TaintManagerEviction")
                            .and(signal -> !signal.message().startsWith("Cancelling")),
                    EVICTED,
                    "DeletionByTaintManager"),
            // The kubelet, Karpenter and the cluster autoscaler.
            new SignalRule(event("Evicted|Disrupted|ScaleDown"), EVICTED, null));

    private DisruptionRules() {}

    public static Optional<PodDisruption> of(PodEvidence evidence) {
        if (!evidence.isDeleted() && !evidence.pod().hasEnded()) {
            return Optional.empty();
        }
        List<Signal> signals = evidence.signals().stream()
                .filter(signal -> !isOwnLimit(signal) && isTimely(signal, evidence))
                .toList();
        for (SignalRule rule : RULES) {
            for (Signal signal : signals) {
                if (rule.matches().test(signal)) {
                    return Optional.of(disruption(rule, signal, signals, evidence))
                            .filter(disruption -> cutShort(evidence, signal, disruption));
                }
            }
        }
        return Optional.empty();
    }

    /** Whether any rule could use the signal. */
    public static boolean isRelevant(Signal signal) {
        return RULES.stream().anyMatch(rule -> rule.matches().test(signal));
    }

    static boolean isRejection(String cause) {
        return cause.matches(REJECTIONS);
    }

    /** The kubelet calls it an eviction too when a pod overruns its own storage limit, but that is the pod's fault. */
    static boolean isOwnLimit(Signal signal) {
        return signal.reason().equals("Evicted") && says(OWN_LIMIT).test(signal);
    }

    /** Kubernetes' times are whole seconds, so an end in the same second may have come after. */
    static boolean endedBefore(PodFacts pod, @Nullable Instant time) {
        Instant end = pod.exit() == null ? null : pod.exit().at();
        return end != null && time != null && end.isBefore(time.truncatedTo(ChronoUnit.SECONDS));
    }

    private static PodDisruption disruption(
            SignalRule rule, Signal signal, List<Signal> signals, PodEvidence evidence) {
        String cause = Objects.requireNonNullElse(rule.cause(), signal.reason());
        String by = rule.reason() == PREEMPTED
                ? signals.stream()
                        .flatMap(DisruptionRules::preemptor)
                        .findFirst()
                        .orElse(null)
                : null;
        Instant at = Stream.of(signal.at(), evidence.deletionBegan())
                .filter(Objects::nonNull)
                .min(Comparator.naturalOrder())
                .orElse(null);
        boolean toCome = by == null && cause.equals(BY_SCHEDULER) && !signal.isEvent();
        return new PodDisruption(rule.reason(), cause, by, signal.message(), at, toCome);
    }

    /** kube-scheduler's message has changed between releases, and only the related object is stable. */
    private static Stream<String> preemptor(Signal signal) {
        if (signal.reason().equals("Preempted") && signal.related() != null) {
            return Stream.of(signal.related());
        }
        Matcher yunikorn = YUNIKORN.matcher(signal.message());
        return yunikorn.find() ? Stream.of(yunikorn.group(2) + "/" + yunikorn.group(1)) : Stream.empty();
    }

    /** The kubelet stamps its condition only after it has stopped the containers, so its time proves nothing. */
    private static boolean cutShort(PodEvidence evidence, Signal signal, PodDisruption disruption) {
        boolean byKubelet = signal.reason().equals(BY_KUBELET);
        return !endedBefore(evidence.pod(), byKubelet ? evidence.deletionBegan() : disruption.at());
    }

    private static boolean isTimely(Signal signal, PodEvidence evidence) {
        Instant at = signal.at();
        Instant deletion = evidence.deletionBegan();
        if (at == null) {
            return true;
        }
        if (deletion != null && at.isAfter(deletion.plus(LATE_SIGNAL))) {
            return false;
        }
        PodFacts.ContainerExit exit = evidence.pod().exit();
        Instant ending = deletion == null && exit != null ? exit.at() : deletion;
        return !signal.isEvent() || ending == null || at.isAfter(ending.minus(INTENT_LAPSES));
    }

    private static Predicate<Signal> is(Source source, String reasons) {
        Predicate<String> reason = Pattern.compile(reasons).asMatchPredicate();
        return signal -> signal.source() == source && reason.test(signal.reason());
    }

    private static Predicate<Signal> event(String reasons) {
        return is(Source.NORMAL_EVENT, reasons).or(is(Source.WARNING_EVENT, reasons));
    }

    private static Predicate<Signal> says(Pattern words) {
        return signal -> words.matcher(signal.message()).find();
    }
}
