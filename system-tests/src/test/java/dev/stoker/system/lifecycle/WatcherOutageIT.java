package dev.stoker.system.lifecycle;

import static dev.stoker.events.Reason.COMPLETED;
import static dev.stoker.events.Reason.DRIVER_DELETED;
import static dev.stoker.events.Reason.PREEMPTED;
import static dev.stoker.events.State.FAILED;
import static dev.stoker.events.State.SUCCEEDED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Preemption;
import dev.stoker.events.State;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.OnlyOnControlPlane;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What happens to pods while no watcher sees them. */
@OnlyOnControlPlane
class WatcherOutageIT extends LifecycleScenarios {
    private final ServiceProcess watcher = stoker.process(Service.WATCHER);

    @AfterEach
    void bringTheWatcherBack() {
        if (!watcher.isAlive()) {
            watcher.start();
            watcher.awaitReady(Waits.START_LIMIT);
        }
    }

    @Test
    void aRestartedWatcherFindsWhatEndedOrVanishedAndRepeatsNoPreemption() {
        Pod evicted = run(kubeflow("evicted"));
        Pod finished = run(kubeflow("finished"));
        Pod vanished = run(kubeflow("vanished"));
        Pod preempted = run(kubeflow("preempted"));
        run(kubeflow("untouched"));
        evict(evicted);

        watcher.kill();
        node.exit(finished, 0);
        standIns.warn(preempted, "Evict", "Pod is evicted, because of reclaim");
        deleteAndAwait(preempted);
        deleteAndAwait(vanished);
        watcher.start();

        assertEnds("finished", SUCCEEDED, COMPLETED);
        assertThat(assertEnds("vanished", FAILED, DRIVER_DELETED).message()).contains("unknown");
        assertEnds("preempted", FAILED, PREEMPTED);
        awaitPreemption(preempted);
        assertThat(preemptions()).extracting(Preemption::name).containsExactlyInAnyOrder("evicted", "preempted");
        assertThat(status("untouched").state()).isEqualTo(State.RUNNING);
    }

    @Test
    void neitherAWatchThatLagsNorOneThatEndsWith410IsAnOutcome() {
        try (WatchProxy proxy = new WatchProxy(cluster.client());
                ServiceProcess behindProxy = stoker.addReplica(
                        Service.WATCHER, Map.of("quarkus.kubernetes-client.api-server-url", proxy.url()))) {
            Pod longJob = run(kubeflow("long"));
            Pod vanished = run(kubeflow("vanished"));
            behindProxy.awaitReady(Waits.START_LIMIT);
            watcher.stop(Waits.LIMIT);

            proxy.stallWatches();
            api.submit(kubeflow("fresh"));
            deleteAndAwait(vanished);
            Waits.await("a second look for the pod that the watch has not shown")
                    .until(() -> proxy.timesAskedFor("/pods/fresh-driver") >= 2);
            awaitRunning("fresh", 1);
            proxy.endWatchesWith410();

            assertEnds("vanished", FAILED, DRIVER_DELETED);
            node.exit(longJob, 0);
            assertEnds("long", SUCCEEDED, COMPLETED);
            behindProxy.stop(Waits.LIMIT);
        }
    }

    @Test
    void aDriverThatStartsWhileNoWatcherRunsOutlivesItsStartDeadline() {
        Cluster.assumeReal();
        api.submit(kubeflow("unseen").script("manual").annotation("stoker.dev/start-timeout-seconds", "10"));
        Pod driver = awaitDriver("unseen", 1);
        await("unseen", status -> status.driver() != null && status.driver().node() != null);

        watcher.kill();
        node.start(driver);

        assertThat(uid(awaitRunning("unseen", 1))).isEqualTo(uid(driver));
        node.exit(driver, 0);
        watcher.start();
        assertEnds("unseen", SUCCEEDED, COMPLETED);
    }

    @Test
    void aPendingDriverInANamespaceThatIsNoLongerServedIsFollowedToItsEnd() {
        Cluster.assumeReal();
        try (ServiceProcess elsewhere =
                stoker.addReplica(Service.WATCHER, Map.of("stoker.namespaces", cluster.newNamespace()))) {
            elsewhere.awaitReady(Waits.START_LIMIT);
            api.submit(kubeflow("dropped").script("manual").annotation("stoker.dev/start-timeout-seconds", "10"));
            Pod driver = awaitDriver("dropped", 1);
            await(
                    "dropped",
                    status -> status.driver() != null && status.driver().node() != null);

            watcher.stop(Waits.LIMIT);
            node.start(driver);

            assertThat(uid(awaitRunning("dropped", 1))).isEqualTo(uid(driver));
            node.exit(driver, 0);
            assertEnds("dropped", SUCCEEDED, COMPLETED);
            elsewhere.stop(Waits.LIMIT);
        }
    }

    @Test
    void aLeaderThatThawsAfterItWasReplacedRepeatsNoPreemption() {
        Pod before = run(kubeflow("before"));
        Pod during = run(kubeflow("during"));
        Pod after = run(kubeflow("after"));
        evict(before);

        try (ServiceProcess standby = stoker.addReplica(Service.WATCHER, Map.of())) {
            Programs.signal(watcher, "STOP");
            try {
                standby.awaitReady(Waits.START_LIMIT);
                evict(during);
            } finally {
                Programs.signal(watcher, "CONT");
            }
            standby.stop(Waits.LIMIT);
        }
        evict(after);

        assertThat(preemptions()).extracting(Preemption::name).containsExactlyInAnyOrder("before", "during", "after");
    }

    private void evict(Pod driver) {
        node.report(driver, pod -> {
            pod.getStatus().setPhase("Failed");
            pod.getStatus().setReason("Evicted");
        });
        awaitPreemption(driver);
    }

    private void deleteAndAwait(Pod pod) {
        delete(pod);
        Waits.await("its removal").until(() -> cluster.client().resource(pod).get() == null);
    }
}
