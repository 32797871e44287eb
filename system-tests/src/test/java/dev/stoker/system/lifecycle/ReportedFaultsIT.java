package dev.stoker.system.lifecycle;

import static dev.stoker.events.Reason.COMPLETED;
import static dev.stoker.events.Reason.DRIVER_DELETED;
import static dev.stoker.events.Reason.DRIVER_ERROR;
import static dev.stoker.events.State.FAILED;
import static dev.stoker.events.State.SUCCEEDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverReport.DriverGone;
import dev.stoker.events.Outcome;
import dev.stoker.events.PodMarks;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.PodStatuses;
import dev.stoker.system.harness.Scenario;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Faults that users of other Spark operators report. Those about a watcher's absence are in {@link WatcherOutageIT}. */
class ReportedFaultsIT extends LifecycleScenarios {

    @Scenario
    void aPodThatAppearsAfterItsStopIsRemoved() {
        api.with("Prefer", "respond-async").submit(kubeflow("early").script("manual"));
        api.act(namespace, "early", "stop").expect(200);
        ApplicationStatus stopped = assertEnds("early", State.STOPPED, Reason.STOPPED);
        awaitNothingLeft();

        standIns.driver(
                namespace,
                "early-driver",
                PodMarks.labels(stoker.name(), new AttemptId(namespace, "early", stopped.uid(), 1)));

        awaitNothingLeft();
        assertEnds("early", State.STOPPED, Reason.STOPPED);
    }

    @Scenario
    void aSidecarThatOutlivesTheDriverEndsWithIt() {
        Pod driver = run(withSidecar("proxied"));

        node.report(driver, pod -> PodStatuses.terminated(pod, PodStatuses.sparkContainer(pod), 0, "Completed", null));

        assertEnds("proxied", SUCCEEDED, COMPLETED);
        awaitNothingLeft();
        assertEnds("proxied", SUCCEEDED, COMPLETED);
    }

    @Scenario
    void aSidecarThatIsKilledAfterTheDriverSucceededFailsNothing() {
        Pod driver = run(withSidecar("proxied"));

        node.report(driver, pod -> {
            PodStatuses.terminated(pod, PodStatuses.sparkContainer(pod), 0, "Completed", null);
            PodStatuses.terminated(pod, "proxy", 137, "Error", null);
        });

        assertEnds("proxied", SUCCEEDED, COMPLETED);
    }

    @Scenario
    void phaseFailedWithoutContainerStatusesIsAFailureWithItsReason() {
        api.submit(kubeflow("refused").script("manual"));

        node.report(awaitDriver("refused", 1), pod -> {
            pod.getStatus().setPhase("Failed");
            pod.getStatus().setReason("SysctlForbidden");
        });

        assertThat(assertEnds("refused", FAILED, DRIVER_ERROR).message()).contains("SysctlForbidden");
    }

    @Scenario
    void aShortJobWhosePodIsDeletedRightAfterItsSuccessHasSucceeded() {
        api.submit(retried("short", 3).script("manual"));
        Pod driver = awaitDriver("short", 1);

        node.exit(driver, 0);
        delete(driver);

        assertEnds("short", SUCCEEDED, COMPLETED);
    }

    @Scenario
    void aDriverDeletedByHandEndsAnApplicationThatDoesNotRetryFailures() {
        delete(run(kubeflow("never")));
        delete(run(restarted("infra", "OnInfrastructureFailure", 3)));

        assertEnds("never", FAILED, DRIVER_DELETED);
        assertEnds("infra", FAILED, DRIVER_DELETED);
        assertThat(preemptions()).isEmpty();
    }

    @Scenario
    void aDriverDeletedByHandIsReplacedUnderOnFailureAndAlways() {
        delete(run(retried("on-failure", 1).script("run,exit:0")));
        delete(run(restarted("always", "Always", 1).script("run,exit:0")));

        assertEnds("on-failure", SUCCEEDED, DRIVER_DELETED, COMPLETED);
        assertEnds("always", SUCCEEDED, DRIVER_DELETED, COMPLETED);
    }

    @Scenario
    void aDriverThatExitsZeroOnBeingDeletedHasNotSucceeded() {
        Pod driver = run(kubeflow("polite"));
        node.hold(driver);

        delete(driver);
        node.exit(driver, 0);
        node.release(driver);

        assertEnds("polite", FAILED, DRIVER_DELETED);
    }

    @Scenario
    void twoEndsOfOneAttemptMakeOneRestart() {
        Pod first = run(retried("twice", 5));
        AttemptId id = new AttemptId(namespace, "twice", status("twice").uid(), 1);
        DriverGone again = new DriverGone(
                id, Instant.now(), "twice-driver", uid(first), new Outcome(DRIVER_ERROR, 1, "told again", null, null));

        node.exit(first, 1);
        await("twice", status -> status.attempts().get(0).reason() != null);
        stoker.records().publish(Topic.DRIVER_STATUS, id.key().toString(), again);
        Pod second = awaitRunning("twice", 2);
        stoker.records().publish(Topic.DRIVER_STATUS, id.key().toString(), again);
        node.exit(second, 0);

        assertEnds("twice", SUCCEEDED, DRIVER_ERROR, COMPLETED);
        assertThat(driversCreated()).isEqualTo(2);
    }

    private Manifest withSidecar(String name) {
        return retried(name, 3).with("/spec/driver/sidecars", List.of(Map.of("name", "proxy", "image", "proxy:1")));
    }
}
