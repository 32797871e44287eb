package dev.stoker.system.lifecycle;

import static dev.stoker.events.Reason.COMPLETED;
import static dev.stoker.events.Reason.DRIVER_DELETED;
import static dev.stoker.events.Reason.DRIVER_ERROR;
import static dev.stoker.events.Reason.EVICTED;
import static dev.stoker.events.Reason.PREEMPTED;
import static dev.stoker.events.State.FAILED;
import static dev.stoker.events.State.SUCCEEDED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.Preemption;
import dev.stoker.events.State;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Kubectl;
import dev.stoker.system.harness.PodStatuses;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.ScriptedNode;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodCondition;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Preemptions and evictions. The control plane causes those that it can; what a kubelet or another scheduler would signal
 * is written by the test.
 */
class PreemptionIT extends LifecycleScenarios {
    /** The first release that sets {@code DisruptionTarget} by default. */
    private static final int CONDITION_SINCE = 26;

    /** Pod GC looks every 20 s, and waits 40 s for a node to come back. */
    private static final Duration POD_GC_LIMIT = Duration.ofMinutes(3);

    @Scenario
    void theSchedulerPreemptsRoutineForRushAndNoFailureRetryIsSpent() {
        Cluster.assumeReal();
        cluster.addPriorityClass("routine", 100);
        cluster.addPriorityClass("rush", 1000);
        try (ScriptedNode small = ScriptedNode.dedicated(cluster, "small-" + namespace, 1)) {
            Pod victim = run(retried("routine", 1)
                    .onNode(small)
                    .with("/spec/driver/priorityClassName", "routine")
                    .script("run,exit:1,exit:0"));
            small.hold(victim);

            api.submit(kubeflow("rush").onNode(small).with("/spec/driver/priorityClassName", "rush"));
            awaitPreemption(victim);
            assertThat(disruptionTargets(victim))
                    .isEqualTo(cluster.isAtLeast(CONDITION_SINCE) ? List.of("PreemptionByScheduler") : List.of());
            small.release(victim);
            Pod preemptor = awaitRunning("rush", 1);
            await("routine", status -> status.attempt() == 2 && status.message().contains("Insufficient cpu"));
            small.exit(preemptor, 0);

            assertEnds("routine", SUCCEEDED, PREEMPTED, DRIVER_ERROR, COMPLETED);
            assertThat(preemptions())
                    .extracting(Preemption::name, Preemption::pod, Preemption::node, Preemption::cause, Preemption::by)
                    .containsExactly(tuple(
                            "routine",
                            "routine-driver",
                            small.name(),
                            "PreemptionByScheduler",
                            namespace + "/rush-driver"));
        }
    }

    @Scenario
    void aDrainedDriverIsRetriedFromItsOwnBudgetUntilThatIsSpent() {
        cluster.assumeAtLeast(CONDITION_SINCE, "DisruptionTarget");
        Pod first = run(retried("drained", 5).annotation("stoker.dev/disruption-retries", "1"));

        evict(first);
        Pod second = awaitRunning("drained", 2);
        evict(second);

        assertEnds("drained", FAILED, EVICTED, EVICTED);
        awaitPreemption(second);
        assertThat(preemptions()).extracting(Preemption::attempt).containsExactly(1, 2);
    }

    @Scenario
    void aDrainedDriverUnderFlytesRestartPolicyDoesNotRunAgain() {
        cluster.assumeAtLeast(CONDITION_SINCE, "DisruptionTarget");

        evict(run(kubeflow("task")
                .with("/spec/restartPolicy", Map.of("type", "OnFailure", "onSubmissionFailureRetries", 14))));

        assertThat(assertEnds("task", FAILED, EVICTED).message()).contains("onFailureRetries is 0");
    }

    @Scenario
    void kubectlDrainEvictsADriverWhichShowsAsDeletedWhereNoConditionTellsOfIt() {
        try (ScriptedNode drained = ScriptedNode.dedicated(cluster, "drained-" + namespace, 1)) {
            run(kubeflow("moved").onNode(drained));

            new Kubectl().run("drain", drained.name(), "--force", "--delete-emptydir-data");

            assertEnds("moved", FAILED, cluster.isAtLeast(CONDITION_SINCE) ? EVICTED : DRIVER_DELETED);
        }
    }

    @Scenario
    void aNoExecuteTaintEvictsADriver() {
        Cluster.assumeReal();
        try (ScriptedNode tainted = ScriptedNode.dedicated(cluster, "tainted-" + namespace, 1)) {
            Pod driver = run(kubeflow("expelled").onNode(tainted));

            new Kubectl().run("taint", "node", tainted.name(), "maintenance:NoExecute");

            assertEnds("expelled", FAILED, EVICTED);
            assertThat(awaitPreemption(driver).cause()).isEqualTo("DeletionByTaintManager");
        }
    }

    @Scenario
    void aDriverThatExitsZeroUnderNodePressureHasNotSucceeded() {
        Pod driver = run(kubeflow("squeezed"));

        node.report(driver, pod -> {
            PodStatuses.terminated(pod, PodStatuses.sparkContainer(pod), 0, "Completed", null);
            PodStatuses.condition(
                    pod, "DisruptionTarget", "True", "TerminationByKubelet", "The node was low on memory");
        });

        assertThat(assertEnds("squeezed", FAILED, EVICTED).message()).contains("low on memory");
        assertThat(awaitPreemption(driver).role()).isEqualTo("driver");
    }

    @Scenario
    void podGcEvictsADriverWhoseNodeIsDeletedWhichShowsAsDeletedWhereNoConditionTellsOfIt() {
        Cluster.assumeReal();
        Pod driver;
        try (ScriptedNode doomed = ScriptedNode.dedicated(cluster, "doomed-" + namespace, 1)) {
            driver = run(kubeflow("lost").onNode(doomed));
        }

        Waits.await("pod GC").atMost(POD_GC_LIMIT).until(() -> cluster.pod(namespace, "lost-driver")
                .isEmpty());

        if (cluster.isAtLeast(CONDITION_SINCE)) {
            assertEnds("lost", FAILED, EVICTED);
            assertThat(awaitPreemption(driver).cause()).isEqualTo("DeletionByPodGC");
        } else {
            assertEnds("lost", FAILED, DRIVER_DELETED);
        }
    }

    @Scenario
    void anEvictedExecutorHasAnEventAndItsApplicationRunsOn() {
        cluster.assumeAtLeast(CONDITION_SINCE, "DisruptionTarget");
        Pod executor = standIns.executor(run(kubeflow("thinned")), 1, "run");
        await("thinned", status -> status.executors().running() == 1);

        evict(executor);

        assertThat(awaitPreemption(executor))
                .extracting(Preemption::role, Preemption::cause)
                .containsExactly("executor", "EvictionByEvictionAPI");
        assertThat(await("thinned", status -> status.executors().preempted() == 1)
                        .state())
                .isEqualTo(State.RUNNING);
    }

    @Scenario
    void eachDisruptedExecutorHasOneEventAndOneThatSparkRemovedHasNone() {
        Pod driver = run(kubeflow("wide"));
        List<Pod> executors = IntStream.range(0, 6)
                .mapToObj(id -> standIns.executor(driver, id, "run"))
                .toList();
        await("wide", status -> status.executors().running() == 6);

        delete(executors.get(0));
        node.exit(executors.get(1), 1);
        signalAndDelete(executors.get(2), "DisruptionTarget", "True", "TerminationByKubelet");
        signalAndDelete(executors.get(3), "TerminationTarget", "True", "WorkloadEvictedDueToPreempted");
        signalAndDelete(executors.get(4), "Ready", "False", "Evict");
        standIns.warn(executors.get(4), "Evict", "Pod is evicted, because of preempt");
        delete(executors.get(5));
        standIns.warn(executors.get(5), "Informational", "Preempted by task-1 from application rush in root.sales");

        ExecutorCounts counts = await(
                        "wide",
                        status -> status.executors().preempted() == 4
                                && status.executors().running() == 0)
                .executors();
        assertThat(counts.failed()).isOne();
        Waits.await("the history").untilAsserted(() -> assertThat(api.events(namespace, "wide"))
                .extracting(ApplicationEvent::reason)
                .filteredOn(reason -> reason.startsWith("Executor"))
                .containsExactlyInAnyOrder(
                        "ExecutorEvicted", "ExecutorPreempted", "ExecutorPreempted", "ExecutorPreempted"));
        awaitPreemption(executors.get(5));
        assertThat(preemptions())
                .extracting(Preemption::podUid, Preemption::cause, Preemption::by)
                .containsExactlyInAnyOrder(
                        tuple(uid(executors.get(2)), "TerminationByKubelet", null),
                        tuple(uid(executors.get(3)), "WorkloadEvictedDueToPreempted", null),
                        tuple(uid(executors.get(4)), "PreemptionByVolcano", null),
                        tuple(uid(executors.get(5)), "PreemptionByYuniKorn", "rush/task-1"));
        assertThat(status("wide").state()).isEqualTo(State.RUNNING);
    }

    private void evict(Pod pod) {
        assertThat(cluster.client().pods().resource(pod).evict()).isTrue();
    }

    private List<String> disruptionTargets(Pod pod) {
        return cluster.client().resource(pod).require().getStatus().getConditions().stream()
                .filter(condition -> condition.getType().equals("DisruptionTarget"))
                .map(PodCondition::getReason)
                .toList();
    }

    private void signalAndDelete(Pod pod, String condition, String status, String reason) {
        node.report(pod, now -> PodStatuses.condition(now, condition, status, reason, null));
        delete(pod);
    }
}
