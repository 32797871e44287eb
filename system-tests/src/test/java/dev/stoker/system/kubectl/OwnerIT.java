package dev.stoker.system.kubectl;

import static dev.stoker.system.kubectl.Group.APACHE;
import static dev.stoker.system.kubectl.Group.KUBEFLOW;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.Request;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Kubectl;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.ScriptedNode;
import dev.stoker.system.harness.SystemTest;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;

/** An object owns its driver, and only its user's word ends that driver. */
class OwnerIT extends SystemTest {

    @BeforeAll
    static void installOurDefinitions() {
        Installation.shared();
        Definitions.installOwn();
        Definitions.awaitOwnership();
    }

    @Scenario
    void kubectlDrainNeedsNoForce() {
        try (ScriptedNode drained = ScriptedNode.dedicated(cluster, "drained-" + namespace, 1)) {
            run(KUBEFLOW, kubeflow("moved").onNode(drained));

            new Kubectl().run("drain", drained.name(), "--delete-emptydir-data");

            assertThat(awaitState("moved", State.FAILED).reason()).isIn(Reason.EVICTED, Reason.DRIVER_DELETED);
        }
    }

    @Scenario
    void aDeletionInTheBackgroundLeavesNothing() {
        Pod driver = run(KUBEFLOW, kubeflow("gone").with("/spec/restartPolicy/type", "Always"));
        assertThat(driver.getMetadata().getOwnerReferences())
                .containsExactly(new OwnerReference(
                        "sparkoperator.k8s.io/v1beta2", true, true, "SparkApplication", "gone", uid("gone")));

        delete(KUBEFLOW, "gone", "background");

        api.awaitGone(namespace, "gone");
        awaitNothingLeft();
    }

    @Scenario
    void aDeletionInTheForegroundWaitsForTheDriver() {
        Cluster.assumeReal();
        Pod driver = run(APACHE, apache("awaited"));
        node.hold(driver);

        delete(APACHE, "awaited", "foreground");

        awaitMessage("awaited", "Terminating");
        assertThat(APACHE.get(namespace, "awaited").at("/metadata/finalizers").toString())
                .contains("foregroundDeletion");
        node.release(driver);
        APACHE.awaitGone(namespace, "awaited");
        assertThat(cluster.pod(namespace, "awaited-driver")).isEmpty();
        api.awaitGone(namespace, "awaited");
    }

    @Scenario
    void anOrphanRunsToItsEndAndIsThenDeletedByHttp() {
        Pod driver = run(KUBEFLOW, kubeflow("orphan").with("/spec/restartPolicy/type", "Always"));

        delete(KUBEFLOW, "orphan", "orphan");

        KUBEFLOW.awaitGone(namespace, "orphan");
        assertThat(api.await(namespace, "orphan", status -> status.resource() == null)
                        .state())
                .isEqualTo(State.RUNNING);
        node.exit(driver, 0);
        assertThat(awaitState("orphan", State.SUCCEEDED).attempt()).isOne();
        api.delete(namespace, "orphan").expect(200);
        awaitNothingLeft();
    }

    @Scenario
    void aNewLabelAndThenANewTtlRestartNothing() {
        run(KUBEFLOW, kubeflow("steady"));

        KUBEFLOW.patch(namespace, "steady", "{'metadata':{'labels':{'team':'a'}}}");
        KUBEFLOW.patch(namespace, "steady", "{'spec':{'timeToLiveSeconds':3600}}");

        assertFirstAttemptRuns(awaitGeneration("steady", 2));
    }

    @Scenario
    void noCallersRequestIdStandsInTheWayOfAnEditOrADeletion() {
        run(KUBEFLOW, kubeflow("blocked"));
        for (String id : List.of(uid("blocked") + "-2", uid("blocked") + "-delete")) {
            api.with("Stoker-Request-Id", id).delete(namespace, "blocked").expect(409);
        }

        KUBEFLOW.patch(namespace, "blocked", "{'spec':{'arguments':['again']}}");
        awaitDriver("blocked", 2);
        KUBEFLOW.delete(namespace, "blocked");

        api.awaitGone(namespace, "blocked");
    }

    /** Kafka is put ahead of the object, which is how a restored etcd leaves them. */
    @Scenario
    void anEditCountsAfterTheGenerationWentBack() {
        Manifest manifest = kubeflow("restored");
        run(KUBEFLOW, manifest);
        ResourceRef fifth = new ResourceRef(KUBEFLOW.group, uid("restored"), 5);
        stoker.records()
                .publish(
                        Topic.SUBMIT,
                        namespace + "/restored",
                        new Request.SubmitRequested(
                                null, Request.Mode.APPLY, null, manifest.tree(), null, Map.of(), null, fifth));
        assertFirstAttemptRuns(awaitGeneration("restored", 5));

        KUBEFLOW.patch(namespace, "restored", "{'spec':{'arguments':['again']}}");

        assertThat(awaitDriver("restored", 2).getSpec().getContainers().get(0).getArgs())
                .contains("again");
    }

    private Pod run(Group group, Manifest manifest) {
        String name = manifest.tree().at("/metadata/name").asText();
        group.create(manifest);
        group.awaitState(namespace, name, group.running());
        return awaitDriver(name, 1);
    }

    private void delete(Group group, String name, String cascade) {
        new Kubectl("--namespace=" + namespace)
                .run("delete", group.object(name), "--wait=false", "--cascade=" + cascade);
    }

    private String uid(String name) {
        return KUBEFLOW.get(namespace, name).at("/metadata/uid").asText();
    }

    private ApplicationStatus awaitGeneration(String name, long generation) {
        return api.await(namespace, name, status -> status.resource().generation() == generation);
    }

    private static void assertFirstAttemptRuns(ApplicationStatus status) {
        assertThat(status)
                .extracting(ApplicationStatus::state, ApplicationStatus::attempt)
                .containsExactly(State.RUNNING, 1);
    }
}
