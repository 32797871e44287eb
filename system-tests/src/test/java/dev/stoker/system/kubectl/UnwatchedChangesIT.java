package dev.stoker.system.kubectl;

import static dev.stoker.system.kubectl.Group.APACHE;
import static dev.stoker.system.kubectl.Group.KUBEFLOW;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.DeletionPropagation;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What a gateway finds when it starts. It is one test, because each outage costs a start. */
class UnwatchedChangesIT extends SystemTest {

    @Test
    void whatUsersAndOperatorsDidMeanwhileIsHonouredAndNothingRunsTwice() {
        Definitions.installOwn();
        Definitions.awaitOwnership();
        List<String> retried = List.of("orphaned", "collected", "ahead");
        retried.forEach(name -> KUBEFLOW.create(kubeflow(name).retries(3)));
        for (String name : List.of("untouched", "edited", "deleted", "remade")) {
            KUBEFLOW.create(kubeflow(name));
        }
        KUBEFLOW.create(kubeflow("finished").script("exit:0"));
        KUBEFLOW.create(kubeflow("expired").with("/spec/timeToLiveSeconds", 0));
        for (String name : List.of("untouched", "edited", "deleted", "remade", "expired")) {
            KUBEFLOW.awaitState(namespace, name, "RUNNING");
        }
        retried.forEach(name -> KUBEFLOW.awaitState(namespace, name, "RUNNING"));
        Instant aheadBegan = awaitState("ahead", State.RUNNING).submittedAt().truncatedTo(ChronoUnit.SECONDS);
        KUBEFLOW.awaitState(namespace, "finished", "COMPLETED");

        ServiceProcess gateway = stoker.process(Service.GATEWAY);
        gateway.kill();
        String remade;
        try {
            node.exit(awaitDriver("expired", 1), 0);
            KUBEFLOW.patch(namespace, "edited", "{'spec':{'arguments':['again']}}");
            KUBEFLOW.delete(namespace, "deleted");
            KUBEFLOW.delete(namespace, "remade");
            remade = KUBEFLOW.create(kubeflow("remade"));
            leaveWhatOperatorsLeave();
            KUBEFLOW.objects(namespace)
                    .withName("orphaned")
                    .withPropagationPolicy(DeletionPropagation.ORPHAN)
                    .delete();
            KUBEFLOW.awaitGone(namespace, "orphaned");
            KUBEFLOW.delete(namespace, "collected");
            finishBehindKafkasBack("ahead", aheadBegan);
            awaitNoRetry("collected", "was deleted");
            awaitNoRetry("ahead", "has finished");
        } finally {
            gateway.start();
            gateway.awaitReady(Waits.START_LIMIT);
        }

        awaitDriver("edited", 2);
        api.awaitGone(namespace, "deleted");
        api.await(namespace, "remade", status -> status.uid().equals(remade) && status.state() == State.RUNNING);
        KUBEFLOW.awaitGone(namespace, "expired");
        api.awaitGone(namespace, "collected");
        assertThat(api.await(namespace, "orphaned", status -> status.resource() == null)
                        .state())
                .isEqualTo(State.RUNNING);
        theOperatorsWorkIsTakenOver();
        assertThat(KUBEFLOW.get(namespace, "ahead")
                        .at(KUBEFLOW.stateField().replace('.', '/'))
                        .asText())
                .isEqualTo("COMPLETED");
        KUBEFLOW.delete(namespace, "ahead");
        assertThat(List.of("untouched", "finished"))
                .map(name -> api.status(namespace, name).orElseThrow())
                .extracting(ApplicationStatus::attempt)
                .containsOnly(1);
    }

    /** What an older Kafka finds: the object has completed, and its pod is gone. */
    private void finishBehindKafkasBack(String name, Instant at) {
        Waits.await("a later second").until(() -> Instant.now().isAfter(at.plusSeconds(1)));
        KUBEFLOW.writeStatus(
                namespace, name, "{'applicationState':{'state':'COMPLETED'},'terminationTime':'" + at + "'}");
        cluster.client().resource(awaitDriver(name, 1)).delete();
    }

    private void awaitNoRetry(String name, String why) {
        stoker.records()
                .await(
                        Topic.STATUS,
                        ApplicationStatus.class,
                        status -> status.key().equals(new ApplicationKey(namespace, name))
                                && status.message().contains(why));
        assertThat(cluster.pod(namespace, name + "-driver")).isEmpty();
    }

    private void leaveWhatOperatorsLeave() {
        KUBEFLOW.create(kubeflow("old-done"));
        KUBEFLOW.writeStatus(namespace, "old-done", "{'applicationState':{'state':'COMPLETED'},'driverInfo':{}}");
        KUBEFLOW.create(kubeflow("old-edited"));
        KUBEFLOW.writeStatus(namespace, "old-edited", "{'applicationState':{'state':'RUNNING'},'driverInfo':{}}");
        standIns.driver(namespace, "old-edited-driver", Map.of("sparkoperator.k8s.io/app-name", "old-edited"));
        APACHE.create(apache("old-live")
                .with("/metadata/finalizers", List.of("sparkapplications.spark.apache.org/finalizer")));
        APACHE.writeStatus(namespace, "old-live", "{'currentState':{'currentStateSummary':'DriverRequested'}}");
        standIns.driver(namespace, "old-live-0-driver", Map.of("spark.operator/spark-app-name", "old-live"));
    }

    private void theOperatorsWorkIsTakenOver() {
        APACHE.awaitState(namespace, "old-live", "RunningHealthy");
        assertThat(cluster.pod(namespace, "old-live-driver")).isEmpty();
        node.exit(cluster.pod(namespace, "old-live-0-driver").orElseThrow(), 0);

        awaitClaim("old-edited");
        assertThat(api.status(namespace, "old-edited")).isEmpty();
        KUBEFLOW.patch(namespace, "old-edited", "{'spec':{'arguments':['again']}}");
        awaitDriver("old-edited", 1);

        assertThat(APACHE.awaitState(namespace, "old-live", "TerminatedWithoutReleaseResources")
                        .at("/status/stateTransitionHistory")
                        .findValuesAsText("currentStateSummary"))
                .contains("Succeeded");
        APACHE.delete(namespace, "old-live");
        APACHE.awaitGone(namespace, "old-live");

        awaitClaim("old-done");
        assertThat(api.status(namespace, "old-done")).isEmpty();
        assertThat(api.status(namespace, "old-live")).isEmpty();
    }

    private void awaitClaim(String name) {
        Waits.await("the takeover of " + name).until(() -> KUBEFLOW.get(namespace, name)
                .at("/metadata/annotations/stoker.dev~1claim")
                .asText()
                .startsWith("inherited/"));
    }
}
