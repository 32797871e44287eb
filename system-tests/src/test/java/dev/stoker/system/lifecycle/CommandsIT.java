package dev.stoker.system.lifecycle;

import static dev.stoker.events.Reason.COMPLETED;
import static dev.stoker.events.Reason.SUPERSEDED;
import static dev.stoker.events.State.SUCCEEDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;

/** Updates, stop, restart, suspend and resume, and the order in which they take effect. */
class CommandsIT extends LifecycleScenarios {

    @Scenario
    void anUpdateStartsItsDriverOnlyOnceTheOldOneIsGone() {
        Pod old = run(kubeflow("etl"));
        node.hold(old);

        api.put(kubeflow("etl").with("/spec/arguments", List.of("new"))).expect(200);
        awaitTerminating(old);
        assertThat(driversCreated()).isOne();
        node.release(old);

        Pod next = awaitRunning("etl", 2);
        assertThat(next.getSpec().getContainers().get(0).getArgs()).endsWith("new");
        assertThat(reasons(status("etl"))).containsExactly(SUPERSEDED, null);
    }

    @Scenario
    void anUnchangedSpecOrANewTtlRestartsNothing() {
        Pod driver = run(kubeflow("etl"));

        api.put(kubeflow("etl")).expect(200);
        api.put(kubeflow("etl").with("/spec/timeToLiveSeconds", 3600).annotation("note", "hello"))
                .expect(200);
        node.exit(driver, 0);

        ApplicationStatus end = assertEnds("etl", SUCCEEDED, COMPLETED);
        assertThat(end.expiresAt()).isEqualTo(end.finishedAt().plusSeconds(3600));
    }

    @Scenario
    void aStopIsNoFailureToRetryAndARestartRunsAgain() {
        run(retried("etl", 5));

        api.act(namespace, "etl", "stop").expect(200);
        assertEnds("etl", State.STOPPED, Reason.STOPPED);
        awaitNothingLeft();

        api.act(namespace, "etl", "restart").expect(200);
        node.exit(awaitRunning("etl", 2), 0);
        assertEnds("etl", SUCCEEDED, Reason.STOPPED, COMPLETED);
    }

    @Scenario
    void aSuspendedApplicationHoldsNothingUntilItIsResumed() {
        run(kubeflow("etl").script("run,exit:0"));

        api.act(namespace, "etl", "suspend").expect(200);
        awaitState("etl", State.SUSPENDED);
        awaitNothingLeft();
        api.act(namespace, "etl", "resume").expect(200);

        assertEnds("etl", SUCCEEDED, Reason.SUSPENDED, COMPLETED);
    }

    @Scenario
    void anApplicationSubmittedAsSuspendedStartsWhenItsSpecSaysSo() {
        api.submit(kubeflow("queued").script("exit:0").with("/spec/suspend", true));
        assertThat(awaitState("queued", State.SUSPENDED).attempts()).isEmpty();

        api.put(kubeflow("queued").script("exit:0").with("/spec/suspend", false))
                .expect(200);

        assertEnds("queued", SUCCEEDED, COMPLETED);
    }

    @Scenario
    void aDriverOnADeadNodeIsShownAsTerminatingUntilItIsForcedOut() {
        Pod driver = run(kubeflow("stuck"));
        node.hold(driver);

        api.act(namespace, "stuck", "stop").expect(200);
        assertThat(awaitMessage("stuck", "Terminating").state()).isEqualTo(State.STOPPING);
        api.act(namespace, "stuck", "stop?force=true").expect(200);

        assertEnds("stuck", State.STOPPED, Reason.STOPPED);
        awaitNothingLeft();
    }

    @Scenario
    void aStopHonoursThePreStopHookAndTheGracePeriod() {
        Pod driver = run(kubeflow("careful")
                .with("/spec/driver/terminationGracePeriodSeconds", 77)
                .with("/spec/driver/lifecycle/preStop/exec/command", List.of("/bin/checkpoint")));
        node.hold(driver);

        api.act(namespace, "careful", "stop").expect(200);

        Pod leaving = awaitTerminating(driver);
        node.release(driver);
        assertThat(leaving.getMetadata().getDeletionGracePeriodSeconds()).isEqualTo(77);
        assertThat(leaving.getSpec()
                        .getContainers()
                        .get(0)
                        .getLifecycle()
                        .getPreStop()
                        .getExec()
                        .getCommand())
                .containsExactly("/bin/checkpoint");
    }

    @Scenario
    void aDeleteTakesTheExecutorsAlong() {
        standIns.executor(run(kubeflow("etl")), 1, "run");
        await("etl", status -> status.executors().running() == 1);

        api.delete(namespace, "etl").expect(200);

        api.awaitGone(namespace, "etl");
        awaitNothingLeft();
        assertThat(preemptions()).isEmpty();
    }

    private Pod awaitTerminating(Pod pod) {
        return Waits.await("its deletion")
                .until(() -> cluster.client().resource(pod).get(), now -> now.isMarkedForDeletion());
    }
}
