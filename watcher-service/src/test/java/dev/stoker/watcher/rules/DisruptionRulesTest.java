package dev.stoker.watcher.rules;

import static dev.stoker.events.Reason.EVICTED;
import static dev.stoker.events.Reason.PREEMPTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import dev.stoker.events.Reason;
import dev.stoker.watcher.TestPod;
import dev.stoker.watcher.evidence.PodEvidence;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DisruptionRulesTest {
    private static final String SCHEDULER = "PreemptionByScheduler";
    private static final String KUBELET = "TerminationByKubelet";

    private static TestPod running() {
        return TestPod.driver().running();
    }

    private static TestPod deleted() {
        return running().deleted(200);
    }

    private static TestPod killed() {
        return running().exits(137, 200);
    }

    private static TestPod stoppedByKueue(String reason) {
        return deleted().condition("TerminationTarget", "True", reason, "", 200);
    }

    static Stream<Arguments> signals() {
        return Stream.of(
                argumentSet("kube-scheduler", deleted().target(SCHEDULER, 200), PREEMPTED, SCHEDULER, null),
                argumentSet(
                        "kube-scheduler 1.25",
                        deleted().target("PreemptionByKubeScheduler", 200),
                        PREEMPTED,
                        SCHEDULER,
                        null),
                argumentSet(
                        "kube-scheduler's Event",
                        deleted().preemptedEvent(200),
                        PREEMPTED,
                        SCHEDULER,
                        "sales/rush-driver"),
                argumentSet(
                        "both",
                        deleted().target(SCHEDULER, 200).preemptedEvent(200),
                        PREEMPTED,
                        SCHEDULER,
                        "sales/rush-driver"),
                argumentSet(
                        "Volcano's condition",
                        deleted().condition("Ready", "False", "Evict", "", 1),
                        PREEMPTED,
                        "PreemptionByVolcano",
                        null),
                argumentSet(
                        "Volcano's Event",
                        deleted().event("Warning", "Evict", "because of reclaim", 200),
                        PREEMPTED,
                        "PreemptionByVolcano",
                        null),
                argumentSet(
                        "YuniKorn",
                        deleted()
                                .event("Normal", "Informational", "Preempted by t1 from application a7 in root.b", 200),
                        PREEMPTED,
                        "PreemptionByYuniKorn",
                        "a7/t1"),
                argumentSet(
                        "Kueue",
                        stoppedByKueue("WorkloadEvictedDueToPreempted"),
                        PREEMPTED,
                        "WorkloadEvictedDueToPreempted",
                        null),
                argumentSet("older Kueue", stoppedByKueue("StoppedByKueue"), PREEMPTED, "StoppedByKueue", null),
                argumentSet(
                        "Kueue's other evictions",
                        stoppedByKueue("WorkloadEvictedDueToPodsReadyTimeout"),
                        EVICTED,
                        "WorkloadEvictedDueToPodsReadyTimeout",
                        null),
                argumentSet(
                        "a critical pod",
                        killed().because("Preempting", "").target(KUBELET, 201),
                        PREEMPTED,
                        "PreemptionByKubelet",
                        null),
                argumentSet(
                        "drain",
                        deleted().target("EvictionByEvictionAPI", 200),
                        EVICTED,
                        "EvictionByEvictionAPI",
                        null),
                argumentSet(
                        "taint",
                        deleted().target("DeletionByTaintManager", 200),
                        EVICTED,
                        "DeletionByTaintManager",
                        null),
                argumentSet(
                        "taint's Event",
                        deleted().event("Normal", "TaintManagerEviction", "Marking for deletion", 200),
                        EVICTED,
                        "DeletionByTaintManager",
                        null),
                argumentSet(
                        "node deleted",
                        running().phase("Failed").target("DeletionByPodGC", 200),
                        EVICTED,
                        "DeletionByPodGC",
                        null),
                argumentSet("node lost", deleted().because("NodeLost", "unresponsive"), EVICTED, "NodeLost", null),
                argumentSet(
                        "node pressure",
                        killed().because("Evicted", "low on memory").target(KUBELET, 203),
                        EVICTED,
                        KUBELET,
                        null),
                argumentSet(
                        "node pressure before 1.26",
                        killed().because("Evicted", "using 2Gi, which exceeds its request of 0"),
                        EVICTED,
                        KUBELET,
                        null),
                argumentSet(
                        "node shutdown with exit 0",
                        running().exits(0, 200).because("Terminated", "imminent node shutdown"),
                        EVICTED,
                        KUBELET,
                        null),
                argumentSet(
                        "Karpenter",
                        deleted().event("Normal", "Disrupted", "Deleting the pod", 199),
                        EVICTED,
                        "Disrupted",
                        null),
                argumentSet("an unknown reason", deleted().target("SomethingNew", 200), EVICTED, "SomethingNew", null));
    }

    @ParameterizedTest
    @MethodSource("signals")
    void eachSignalIsRecognised(TestPod pod, Reason reason, String cause, String by) {
        assertThat(DisruptionRules.of(pod.evidence()).orElseThrow())
                .extracting(PodDisruption::reason, PodDisruption::cause, PodDisruption::by)
                .containsExactly(reason, cause, by);
    }

    static Stream<Arguments> others() {
        return Stream.of(
                argumentSet("a plain delete", deleted()),
                argumentSet("exit 137 alone", killed()),
                argumentSet("an intent", running().target(SCHEDULER, 200).preemptedEvent(200)),
                argumentSet("a withdrawn intent", deleted().condition("DisruptionTarget", "False", SCHEDULER, "", 150)),
                argumentSet(
                        "a pod that had finished",
                        running().exits(0, 100).target(SCHEDULER, 200).deleted(200)),
                argumentSet(
                        "a pod that was leaving anyway",
                        deleted().target("EvictionByEvictionAPI", 220).preemptedEvent(220)),
                argumentSet("an Event from long before", deleted().event("Normal", "Disrupted", "", 10)),
                argumentSet("Kueue's workload deleted", stoppedByKueue("WorkloadDeleted")),
                argumentSet(
                        "a cancelled taint eviction",
                        deleted()
                                .event("Normal", "TaintManagerEviction", "Marking for deletion", 190)
                                .event("Normal", "TaintManagerEviction", "Cancelling deletion", 195)),
                argumentSet(
                        "its own storage limit",
                        killed().because(
                                        "Evicted",
                                        "Pod ephemeral local storage usage exceeds the total limit of containers 1Gi.")
                                .event(
                                        "Warning",
                                        "Evicted",
                                        "Usage of EmptyDir volume \"x\" exceeds the limit \"1Gi\".",
                                        200)));
    }

    @ParameterizedTest
    @MethodSource("others")
    void nothingElseIsADisruption(TestPod pod) {
        assertThat(DisruptionRules.of(pod.evidence())).isEmpty();
    }

    @Test
    void aConditionIsRememberedOnceTheDeletionHasBegunAndNotBefore() {
        TestPod pod = running().condition("Ready", "False", "Evict", "", 200);
        PodEvidence marked = pod.evidence();

        PodEvidence withdrawn =
                marked.with(pod.running().facts()).with(pod.deleted(200).facts());
        PodEvidence overwritten = marked.with(pod.facts());

        assertThat(DisruptionRules.of(withdrawn)).isEmpty();
        assertThat(DisruptionRules.of(overwritten)).isPresent();
    }
}
