package dev.stoker.system.kubectl;

import static dev.stoker.system.kubectl.Group.APACHE;
import static dev.stoker.system.kubectl.Group.KUBEFLOW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Kubectl;
import dev.stoker.system.harness.PodStatuses;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;

/** Under Stoker's own CRDs. */
class KubectlIT extends UsersTools {

    /** On a new real cluster the services are thus ready before the CRDs exist, and must notice them. */
    @BeforeAll
    static void installOurDefinitions() {
        Installation.shared();
        Definitions.installOwn();
    }

    @Scenario
    void aSchedulesNewLabelReachesItsNextRunWhichOutlivesAnOrphaningDeletion() {
        Cluster.assumeReal();
        ScheduleByKubectl schedule = new ScheduleByKubectl(namespace, "nightly");
        schedule.kubectl().apply(kubeflow("nightly").scheduled("@every 24h"));
        schedule.awaitState("Scheduled");

        schedule.kubectl().run("label", schedule.object(), "team=etl");
        String run = schedule.runNow();
        assertThat(Group.KUBEFLOW
                        .awaitState(namespace, run, "RUNNING")
                        .at("/metadata/labels/team")
                        .asText())
                .isEqualTo("etl");

        schedule.kubectl().run("delete", schedule.object(), "--cascade=orphan", "--wait=false");
        Waits.await("the schedule to go")
                .until(() ->
                        api.get("/api/v1/schedules/" + namespace + "/nightly").code() == 404);
        node.exit(awaitDriver(run, 1), 0);
        awaitState(run, State.SUCCEEDED);
    }

    @Scenario
    void anOrchestratorFindsItsLabelsItsExecutorsAndItsSuspendSwitch() {
        KUBEFLOW.create(kubeflow("dag").with("/spec/suspend", true).with("/spec/labels", Map.of("dag_id", "nightly")));
        KUBEFLOW.awaitState(namespace, "dag", "SUSPENDED");
        assertThat(cluster.pod(namespace, "dag-driver")).isEmpty();

        KUBEFLOW.patch(namespace, "dag", "{'spec':{'suspend':false}}");
        Pod driver = awaitDriver("dag", 1);
        String executor = standIns.executor(driver, 1, "run").getMetadata().getName();

        assertThat(driver.getMetadata().getLabels()).containsEntry("dag_id", "nightly");
        JsonNode status = Waits.await("a running executor")
                .until(
                        () -> KUBEFLOW.get(namespace, "dag").path("status"),
                        now -> now.at("/executorState/" + executor).asText().equals("RUNNING")
                                && now.at("/applicationState/state").asText().equals("RUNNING"));
        assertThat(status.at("/driverInfo/podName").asText()).isEqualTo("dag-driver");

        KUBEFLOW.patch(namespace, "dag", "{'spec':{'suspend':true}}");
        KUBEFLOW.awaitState(namespace, "dag", "SUSPENDED");
        assertThat(cluster.pod(namespace, "dag-driver")).isEmpty();
    }

    /** The patches are of the kind that Kueue sends. */
    @Scenario
    void kueueEvictsAJobWhoseLastEditWasRefused() {
        Cluster.assumeReal();
        KUBEFLOW.create(kubeflow("queued").with("/metadata/labels", Map.of("kueue.x-k8s.io/queue-name", "team")));
        KUBEFLOW.awaitState(namespace, "queued", "RUNNING");

        KUBEFLOW.patch(namespace, "queued", "{'spec':{'sparkConf':{'spark.driver.memoryOverhead':'plenty'}}}");
        KUBEFLOW.patch(namespace, "queued", "{'spec':{'suspend':true,'executor':{'instances':0}}}");
        KUBEFLOW.awaitState(namespace, "queued", "SUSPENDED");
        assertThat(cluster.pod(namespace, "queued-driver")).isEmpty();

        KUBEFLOW.patch(
                namespace, "queued", "{'spec':{'suspend':false,'sparkConf':{'spark.driver.memoryOverhead':null}}}");
        awaitDriver("queued", 2);
        assertThat(warnings("queued")).contains("EditRefused");
    }

    @Scenario
    void aSchedulesRunHasAnObjectThatKueueLeavesAlone() {
        Cluster.assumeReal();
        ScheduleByKubectl schedule = new ScheduleByKubectl(namespace, "hourly");
        schedule.kubectl().apply(kubeflow("hourly").scheduled("@every 24h"));
        schedule.awaitState("Scheduled");

        schedule.kubectl().run("label", schedule.object(), "kueue.x-k8s.io/queue-name=team");

        JsonNode run = KUBEFLOW.awaitState(namespace, schedule.runNow(), "RUNNING");
        assertThat(run.at("/metadata/labels").has("kueue.x-k8s.io/queue-name")).isFalse();
        assertThat(warnings("hourly")).contains("KueueIgnored");
    }

    @Scenario
    void aPreemptionShowsInTheEventsAndTheColumns() {
        KUBEFLOW.create(kubeflow("victim"));
        KUBEFLOW.awaitState(namespace, "victim", "RUNNING");
        Pod driver = awaitDriver("victim", 1);

        node.report(
                driver, pod -> PodStatuses.condition(pod, "DisruptionTarget", "True", "PreemptionByScheduler", "room"));
        cluster.client().resource(driver).delete();

        KUBEFLOW.awaitState(namespace, "victim", "FAILED");
        Waits.await("the Event")
                .untilAsserted(() -> assertThat(warnings("victim")).contains("Preempted"));
        assertThat(new Kubectl("--namespace=" + namespace).run("get", KUBEFLOW.object("victim"), "-o", "wide"))
                .containsPattern("NAME +STATUS +REASON +ATTEMPT +EXECUTORS +AGE +DRIVER +MESSAGE")
                .containsPattern("victim +FAILED +Preempted +1 ");
    }

    @Scenario
    void aRefusedObjectShowsItsWarningsToo() {
        KUBEFLOW.create(kubeflow("both")
                .with("/spec/arguments", List.of("day=${DAY}"))
                .conf("spark.driver.memoryOverhead", "plenty"));

        KUBEFLOW.awaitState(namespace, "both", "FAILED");

        assertThat(KUBEFLOW.get(namespace, "both")
                        .at("/status/stoker/warnings/0")
                        .asText())
                .startsWith("spec.arguments[0]: ${DAY}");
        assertThat(warnings("both")).contains("Invalid", "SpecWarnings");
    }

    @Scenario
    void theTtlRemovesTheObjectToo() {
        KUBEFLOW.create(kubeflow("brief").script("exit:0").with("/spec/timeToLiveSeconds", 0));
        APACHE.create(apache("short").script("exit:1").with("/spec/applicationTolerations/ttlAfterStopMillis", 1000));

        KUBEFLOW.awaitGone(namespace, "brief");
        APACHE.awaitGone(namespace, "short");

        awaitNothingLeft();
        assertThat(api.status(namespace, "brief")).isEmpty();
    }

    @Scenario
    void anObjectDoesNotTakeANameThatCameByHttp() {
        api.submit(kubeflow("taken"));
        String uid = awaitState("taken", State.RUNNING).uid();

        KUBEFLOW.create(kubeflow("taken").conf("spark.other", "spec"));

        assertThat(KUBEFLOW.awaitState(namespace, "taken", "FAILED")
                        .at("/status/stoker/reason")
                        .asText())
                .isEqualTo("Conflict");
        assertThat(warnings("taken")).containsExactly("Conflict");
        KUBEFLOW.delete(namespace, "taken");
        KUBEFLOW.create(kubeflow("later").script("exit:0"));
        KUBEFLOW.awaitState(namespace, "later", "COMPLETED");
        assertThat(api.status(namespace, "taken").orElseThrow())
                .matches(status -> status.uid().equals(uid) && status.state() == State.RUNNING);
    }

    @Scenario
    void httpMayStopButNotChangeOrDeleteWhatAnObjectOwns() {
        KUBEFLOW.create(kubeflow("owned"));
        KUBEFLOW.awaitState(namespace, "owned", "RUNNING");

        assertThat(api.put(kubeflow("owned").conf("spark.other", "spec"))
                        .expect(409)
                        .body())
                .contains("kubectl");
        api.delete(namespace, "owned").expect(409);
        api.act(namespace, "owned", "stop").expect(200);

        assertThat(KUBEFLOW.awaitState(namespace, "owned", "FAILED")
                        .at("/status/stoker/state")
                        .asText())
                .isEqualTo("STOPPED");
    }

    @Scenario
    void aRefusedEditLeavesTheRunAlone() {
        KUBEFLOW.create(kubeflow("steady"));
        KUBEFLOW.awaitState(namespace, "steady", "RUNNING");

        KUBEFLOW.patch(namespace, "steady", "{'spec':{'driver':{'memory':'plenty'}}}");

        Waits.await("the Event")
                .untilAsserted(() -> assertThat(warnings("steady")).contains("EditRefused"));
        assertThat(KUBEFLOW.message(KUBEFLOW.awaitState(namespace, "steady", "RUNNING")))
                .contains("spec.driver.memory");
        node.exit(awaitDriver("steady", 1), 0);
        assertThat(KUBEFLOW.message(KUBEFLOW.awaitState(namespace, "steady", "FAILED")))
                .contains("spec.driver.memory");
    }

    private List<String> warnings(String name) {
        return cluster.client().v1().events().inNamespace(namespace).list().getItems().stream()
                .filter(event -> name.equals(event.getInvolvedObject().getName()) && "Warning".equals(event.getType()))
                .map(Event::getReason)
                .toList();
    }

    @Scenario
    void aRepeatedKeyAndATabAreReadAlikeByKubectlHttpAndKafka() {
        String manifest = """
                apiVersion: sparkoperator.k8s.io/v1beta2
                kind:\tSparkApplication
                metadata: {name: NAME, namespace: %s}
                spec:
                  image: first
                  mainApplicationFile:\t/a.py\t# the job
                  image: last
                """.formatted(namespace);

        new Kubectl().apply(manifest.replace("NAME", "by-kubectl"));
        api.submit(manifest.replace("NAME", "by-http"));
        stoker.records()
                .publish(
                        Topic.SUBMIT,
                        "any",
                        manifest.replace("NAME", "by-kafka").getBytes(UTF_8));

        for (String name : List.of("by-kubectl", "by-http", "by-kafka")) {
            assertThat(awaitDriver(name, 1).getSpec().getContainers().get(0).getImage())
                    .isEqualTo("last");
        }
    }
}
