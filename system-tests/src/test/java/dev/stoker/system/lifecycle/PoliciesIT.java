package dev.stoker.system.lifecycle;

import static dev.stoker.events.Reason.COMPLETED;
import static dev.stoker.events.Reason.DRIVER_ERROR;
import static dev.stoker.events.Reason.START_TIMED_OUT;
import static dev.stoker.events.Reason.SUBMISSION_FAILED;
import static dev.stoker.events.Reason.TIMED_OUT;
import static dev.stoker.events.State.FAILED;
import static dev.stoker.events.State.SUCCEEDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.Reason;
import dev.stoker.events.Topic;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.PodStatuses;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.Script;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Restarts, deadlines, retention and TTL, in each format's own terms. */
class PoliciesIT extends LifecycleScenarios {
    private static final String TOLERATIONS = "/spec/applicationTolerations";

    @Scenario
    void withoutAPolicyAFailureRunsOnceAndItsDriverIsKept() {
        api.submit(kubeflow("once").script("exit:3"));

        Attempt attempt = assertEnds("once", FAILED, DRIVER_ERROR).attempts().get(0);

        assertThat(attempt.exitCode()).isEqualTo(3);
        assertThat(attempt.logTail()).contains("Exit code 3");
        assertThat(cluster.pod(namespace, "once-driver")).isPresent();
    }

    @Scenario
    void twoKubeflowRetriesAreThreeRunsWithAGrowingWait() {
        api.submit(retried("flaky", 2).script("exit:1"));

        List<Attempt> attempts = assertEnds("flaky", FAILED, DRIVER_ERROR, DRIVER_ERROR, DRIVER_ERROR)
                .attempts();

        assertThat(attempts.get(1).requestedAt())
                .isAfterOrEqualTo(attempts.get(0).requestedAt().plusSeconds(1));
        assertThat(attempts.get(2).requestedAt())
                .isAfterOrEqualTo(attempts.get(1).requestedAt().plusSeconds(2));
    }

    @Scenario
    void kubeflowsAlwaysRestartsASuccessToo() {
        api.submit(kubeflow("service")
                .with("/spec/restartPolicy", Map.of("type", "Always", "onFailureRetryInterval", 1))
                .script("exit:0,exit:1,run"));

        awaitRunning("service", 3);

        assertThat(reasons(status("service"))).containsExactly(COMPLETED, DRIVER_ERROR, null);
    }

    @Scenario
    void apachesLimitBoundsAlwaysAndItsDriverIsNotKept() {
        api.submit(restarted("bounded", "Always", 1).script("exit:0"));

        assertEnds("bounded", SUCCEEDED, COMPLETED, COMPLETED);
        awaitNothingLeft();
    }

    @Scenario
    void onInfrastructureFailureRetriesASlowStartButNoErrorOfTheProgram() {
        api.submit(restarted("infra", "OnInfrastructureFailure", 5)
                .with(TOLERATIONS + "/applicationTimeoutConfig/driverStartTimeoutMillis", 4000)
                .script("manual,exit:1"));

        ApplicationStatus end = awaitState("infra", FAILED);

        assertThat(reasons(end))
                .startsWith(START_TIMED_OUT)
                .endsWith(DRIVER_ERROR)
                .containsOnlyOnce(DRIVER_ERROR);
    }

    @Scenario
    void aWatsonxPayloadIsRetriedAsOftenAsItSays() {
        String payload = """
                {"application_details": {"application": "%s", "class": "dev.stoker.examples.Pi",
                  "conf": {"spark.kubernetes.driver.annotation.%s": "exit:1,exit:0"}},
                 "max_retries": "1"}""".formatted(Manifest.JAR, Script.ANNOTATION);

        Api.Reply reply = api.send("POST", Api.APPLICATIONS + "?namespace=" + namespace, payload)
                .expect(201, 202);

        assertEnds(reply.json().get("name").asText(), SUCCEEDED, DRIVER_ERROR, COMPLETED);
    }

    @Scenario
    void submissionsThatKubernetesRefusesAreCountedApart() {
        Cluster.assumeReal();
        api.submit(retried("refused", 5)
                .with("/spec/restartPolicy/onSubmissionFailureRetries", 1)
                .with("/spec/restartPolicy/onSubmissionFailureRetryInterval", 1)
                .with("/spec/driver/priorityClassName", "no-such-class"));

        assertThat(assertEnds("refused", FAILED, SUBMISSION_FAILED, SUBMISSION_FAILED)
                        .message())
                .contains("no-such-class");
    }

    @Scenario
    void aFailedSubmissionDoesNotOutliveItsTtl() {
        Cluster.assumeReal();
        api.submit(kubeflow("refused")
                .with("/spec/timeToLiveSeconds", 1)
                .with("/spec/driver/priorityClassName", "no-such-class"));

        awaitRemovalAfter("refused", SUBMISSION_FAILED);
    }

    @Scenario
    void theTtlRemovesAnApplicationHoweverItEnded() {
        api.submit(kubeflow("good").with("/spec/timeToLiveSeconds", 1).script("exit:0"));
        api.submit(apache("bad").with(TOLERATIONS + "/ttlAfterStopMillis", 500).script("exit:1"));
        run(kubeflow("stopped").with("/spec/timeToLiveSeconds", 1));
        api.act(namespace, "stopped", "stop").expect(200, 202);

        awaitRemovalAfter("good", COMPLETED);
        awaitRemovalAfter("bad", DRIVER_ERROR);
        awaitRemovalAfter("stopped", Reason.STOPPED);
        awaitNothingLeft();
    }

    @Scenario
    void aRetainedDriverGoesAfterItsTimeAndTheApplicationStays() {
        api.submit(apache("kept")
                .with(TOLERATIONS + "/resourceRetainPolicy", "OnFailure")
                .with(TOLERATIONS + "/resourceRetainDurationMillis", 2000)
                .script("exit:1"));
        Instant end = assertEnds("kept", FAILED, DRIVER_ERROR).finishedAt();

        awaitNothingLeft();

        assertThat(Instant.now()).isAfter(end.plusSeconds(2));
        assertThat(status("kept").state()).isEqualTo(FAILED);
    }

    @Scenario
    void theRunLimitEndsTheApplicationThoughRetriesAreLeft() {
        api.submit(retried("slow", 5).annotation("stoker.dev/timeout-seconds", "1"));

        assertEnds("slow", FAILED, TIMED_OUT);
        awaitNothingLeft();
    }

    @Scenario
    void aDriverThatNeverBecomesReadyIsGivenUp() {
        api.submit(apache("unready")
                .with(TOLERATIONS + "/applicationTimeoutConfig/driverReadyTimeoutMillis", 1000)
                .script("manual"));
        node.report(awaitDriver("unready", 1), pod -> {
            PodStatuses.running(pod);
            PodStatuses.condition(pod, "Ready", "False", "ContainersNotReady", null);
        });

        assertThat(assertEnds("unready", FAILED, START_TIMED_OUT).message()).contains("ready");
    }

    @Scenario
    void anApplicationWhoseFirstExecutorsNeverComeIsGivenUp() {
        api.submit(apache("alone")
                .with(TOLERATIONS + "/applicationTimeoutConfig/executorStartTimeoutMillis", 1000)
                .with(
                        TOLERATIONS + "/instanceConfig",
                        Map.of("initExecutors", 2, "minExecutors", 2, "maxExecutors", 2)));

        assertThat(assertEnds("alone", FAILED, START_TIMED_OUT).message()).contains("executors");
    }

    /** The end is read from the topic, since the application may be gone before a request could see it. */
    private void awaitRemovalAfter(String name, Reason reason) {
        ApplicationStatus end = stoker.records()
                .await(
                        Topic.STATUS,
                        ApplicationStatus.class,
                        status -> status.namespace().equals(namespace)
                                && status.name().equals(name)
                                && status.state().isFinal());
        assertThat(end.reason()).isEqualTo(reason);
        api.awaitGone(namespace, name);
    }
}
