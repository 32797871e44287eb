package dev.stoker.system.lifecycle;

import static dev.stoker.events.Reason.COMPLETED;
import static dev.stoker.events.Reason.OUT_OF_MEMORY;
import static dev.stoker.events.Reason.START_TIMED_OUT;
import static dev.stoker.events.State.FAILED;
import static dev.stoker.events.State.SUCCEEDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ExecutorExit;
import dev.stoker.events.State;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.PodStatuses;
import dev.stoker.system.harness.Scenario;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.ResourceQuota;
import io.fabric8.kubernetes.api.model.SecretBuilder;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.util.List;
import java.util.Map;

/** An application says why it waits, and why it failed. */
class DiagnosisIT extends LifecycleScenarios {

    @Scenario
    void aDriverThatFitsNoNodeSaysSoUntilItsStartDeadline() {
        Cluster.assumeReal();
        api.submit(kubeflow("homeless").with("/spec/driver/nodeSelector", Map.of("disk", "none")));
        assertThat(awaitMessage("homeless", "Unschedulable").message()).contains("nodes are available");

        api.submit(kubeflow("hasty")
                .with("/spec/driver/nodeSelector", Map.of("disk", "none"))
                .annotation("stoker.dev/start-timeout-seconds", "1"));
        assertEnds("hasty", FAILED, START_TIMED_OUT);
    }

    @Scenario
    void aGatedDriverSaysSoAndRunsOnceItsGateIsRemoved() {
        Cluster.assumeReal();
        cluster.assumeAtLeast(27, "scheduling gates");
        api.submit(kubeflow("gated")
                .with("/spec/driver/template/spec/schedulingGates", List.of(Map.of("name", "example.com/queue")))
                .script("exit:0"));
        assertThat(awaitMessage("gated", "SchedulingGated").state()).isEqualTo(State.STARTING);

        cluster.client()
                .resource(awaitDriver("gated", 1))
                .patch(PatchContext.of(PatchType.JSON_MERGE), "{\"spec\":{\"schedulingGates\":null}}");

        assertEnds("gated", SUCCEEDED, COMPLETED);
    }

    @Scenario
    void anImageThatCannotBePulledIsNamedUntilItCan() {
        api.submit(kubeflow("typo").script("manual"));
        Pod driver = awaitDriver("typo", 1);
        await("typo", status -> status.driver() != null && status.driver().node() != null);

        node.report(driver, pod -> PodStatuses.waiting(pod, "ImagePullBackOff", "Back-off pulling image \"sprak\""));
        awaitMessage("typo", "ImagePullBackOff: Back-off pulling image \"sprak\"");
        node.start(driver);

        assertThat(awaitState("typo", State.RUNNING).message()).doesNotContain("ImagePullBackOff");
    }

    @Scenario
    void aMissingSecretIsNamedAndWaitedFor() {
        api.submit(kubeflow("keyless")
                .conf("spark.kubernetes.driver.secrets.keys", "/mnt/keys")
                .script("exit:0"));
        assertThat(awaitMessage("keyless", "secret \"keys\" not found").message())
                .contains("FailedMount");

        cluster.client()
                .resource(new SecretBuilder()
                        .withNewMetadata()
                        .withNamespace(namespace)
                        .withName("keys")
                        .endMetadata()
                        .build())
                .create();

        assertEnds("keyless", SUCCEEDED, COMPLETED);
    }

    @Scenario
    void aMissingConfigMapIsNamed() {
        api.submit(
                kubeflow("unset").with("/spec/driver/configMaps", List.of(Map.of("name", "tuning", "path", "/mnt/t"))));

        assertThat(awaitMessage("unset", "configmap \"tuning\" not found").state())
                .isEqualTo(State.STARTING);
    }

    @Scenario
    void aMissingServiceAccountIsNamedAndWaitedFor() {
        Cluster.assumeReal();
        api.submit(
                kubeflow("nameless").with("/spec/driver/serviceAccount", "late").script("exit:0"));
        awaitMessage("nameless", "serviceaccount \"late\" not found");

        cluster.addServiceAccount(namespace, "late");

        assertEnds("nameless", SUCCEEDED, COMPLETED);
    }

    @Scenario
    void aFullQuotaIsNamedAndWaitedOut() {
        Cluster.assumeReal();
        ResourceQuota quota = cluster.forbidPods(namespace, "tight");
        api.submit(kubeflow("over").script("exit:0"));
        awaitMessage("over", "exceeded quota: tight");

        cluster.client().resource(quota).delete();

        assertEnds("over", SUCCEEDED, COMPLETED);
    }

    @Scenario
    void executorsThatCannotStartShowOnARunningApplication() {
        Pod executor = standIns.executor(run(kubeflow("starved")), 1, "manual");

        standIns.warn(executor, "FailedCreatePodSandBox", "no address is left");

        ApplicationStatus status = awaitMessage("starved", "FailedCreatePodSandBox: no address is left");
        assertThat(status.state()).isEqualTo(State.RUNNING);
        assertThat(status.executors().pending()).isOne();
    }

    @Scenario
    void outOfMemoryIsToldApartAndTheLogIsFetchedWhereThePodHasNoLastLines() {
        Pod driver = run(kubeflow("greedy").conf("spark.hadoop.fs.s3a.secret.key", "hush-hush-value"));
        node.log(driver, "Collecting everything with hush-hush-value");

        node.report(
                driver, pod -> PodStatuses.terminated(pod, PodStatuses.sparkContainer(pod), 137, "OOMKilled", null));

        Attempt attempt = assertEnds("greedy", FAILED, OUT_OF_MEMORY).attempts().get(0);
        assertThat(attempt.exitCode()).isEqualTo(137);
        assertThat(attempt.logTail()).contains("Collecting everything").doesNotContain("hush-hush-value");
    }

    @Scenario
    void executorsThatAreKilledForMemoryAgainAndAgainShowOnARunningApplication() {
        Pod driver = run(kubeflow("leaky"));
        for (int id = 1; id <= 2; id++) {
            Pod executor = standIns.executor(driver, id, "manual");
            await("leaky", status -> status.executors().pending() == 1);
            node.report(
                    executor,
                    pod -> PodStatuses.terminated(pod, PodStatuses.sparkContainer(pod), 137, "OOMKilled", null));
            await("leaky", status -> status.executors().pending() == 0);
        }

        ApplicationStatus status = awaitMessage("leaky", "Raise spec.executor.memoryOverhead");
        assertThat(status.state()).isEqualTo(State.RUNNING);
        assertThat(status.attempts().get(0).executorExits())
                .extracting(ExecutorExit::exitCode)
                .containsExactly(137, 137);
    }

    @Scenario
    void aDriverThatItsKubeletRejectsSpendsNoFailureRetry() {
        api.submit(kubeflow("unlucky").script("manual,exit:1,exit:0").retries(1));
        Pod driver = awaitDriver("unlucky", 1);
        await("unlucky", status -> status.driver() != null && status.driver().node() != null);

        node.report(driver, pod -> {
            pod.getStatus().setPhase("Failed");
            pod.getStatus().setReason("OutOfcpu");
            pod.getStatus().setMessage("Pod was rejected: Node didn't have enough resource: cpu");
        });

        assertThat(awaitState("unlucky", SUCCEEDED).attempts().get(0).message())
                .startsWith("The driver was rejected by its node before it started (OutOfcpu");
    }
}
