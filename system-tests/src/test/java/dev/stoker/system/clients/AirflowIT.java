package dev.stoker.system.clients;

import static dev.stoker.system.clients.AirflowTask.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.PodMarks;
import dev.stoker.events.State;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Kubectl;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.PySparkRelease;
import dev.stoker.system.harness.PythonClient;
import dev.stoker.system.harness.Rights;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.Scratch;
import dev.stoker.system.kubectl.Definitions;
import dev.stoker.system.sandbox.RunningSandbox;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/**
 * Real Airflow runs real PySpark, through the Kubernetes provider's operator and sensor, unchanged, and through
 * {@code StokerOperator}. Each has a service account with no more rights than the docs give it. The scenarios share a
 * namespace, and tell their jobs apart by the start of the name.
 */
class AirflowIT {
    private static final Path ROOT = Artifacts.locate().root();
    private static final Path EXAMPLE = ROOT.resolve("examples/python");
    private static final Path MISTAKES = ROOT.resolve("system-tests/src/test/resources/spark/mistakes.py");
    private static final String WORDS = "Most frequent words: the (5), drives (2), engine (2)";
    private static final Map<String, String> NO_EXECUTORS = Map.of("spark.kubernetes.driver.master", "local[1]");

    /** JUnit would start all scenarios at once, and each would then need the time of all. */
    private static final Semaphore TURNS = new Semaphore(6);

    private static String namespace;
    private static Kubectl kubectl;
    private static RunningSandbox sandbox;
    private static Api api;
    private static Airflow airflow;

    @BeforeAll
    static void up() {
        Cluster.assumeReal();
        Map<String, String> pyspark =
                Map.of("VIRTUAL_ENV", PySparkRelease.all().get(0).environment().toString());
        namespace = Cluster.shared().newNamespace();
        kubectl = new Kubectl("--namespace=" + namespace);
        kubectl.run("apply", "--filename=" + PythonClient.resource("airflow/rights.yaml"));
        Definitions.installOwn();
        sandbox = RunningSandbox.upOnCluster(Scratch.folder("sandbox"), namespace, pyspark);

        Path kubeconfig = Rights.kubeconfig(
                Rights.token(namespace, "airflow"),
                Cluster.shared().client().getMasterUrl().toString());
        Map<String, Object> kubernetes =
                Map.of("conn_type", "kubernetes", "extra", Map.of("kube_config_path", kubeconfig.toString()));
        String token = Rights.token(namespace, "airflow-stoker");
        api = sandbox.api().with("Authorization", "Bearer " + token);
        Map<String, Object> stoker = Map.of(
                "conn_type",
                "generic",
                "host",
                api.url().toString(),
                "password",
                token,
                "extra",
                Map.of("namespace", namespace));
        airflow = new Airflow(Map.of("kubernetes_default", kubernetes, "stoker_default", stoker));
        airflow.start();
        Definitions.awaitOwnership();
    }

    @AfterAll
    static void down() {
        if (airflow != null) {
            airflow.close();
        }
        if (sandbox != null) {
            try {
                sandbox.endWith("TERM");
            } finally {
                sandbox.kill();
                RunningSandbox.leaveCluster();
                // No node is left to confirm that its pods have ended.
                kubectl.run(
                        "delete", "sparkapplications.sparkoperator.k8s.io,pods", "--all", "--force", "--wait=false");
            }
        }
    }

    @BeforeEach
    void awaitTurn() {
        TURNS.acquireUninterruptibly();
    }

    @AfterEach
    void endTurn() {
        TURNS.release();
    }

    @Scenario
    void sparkKubernetesOperatorRunsPySparkShowsItsLogAndRemovesIt() {
        AirflowTask task = run(
                "application_file",
                "counted",
                Map.of(
                        "program", EXAMPLE.resolve("job.py").toString(),
                        "modules", List.of(EXAMPLE.resolve("helpers.py").toString())));

        task.awaitSuccess();
        task.awaitLog(WORDS);
        awaitNothingLeftOf("counted");
    }

    @Scenario
    void aFailingJobFailsSparkKubernetesOperator() {
        AirflowTask task = run(
                "application_file",
                "mistake",
                Map.of("program", MISTAKES.toString(), "arguments", List.of("rdd"), "conf", NO_EXECUTORS));

        // Its words depend on whether it first saw the driver alive.
        assertThat(task.awaitFailure()).containsAnyOf("returned a failure", "Spark Job Failed");
        task.awaitLog("ValueError: order 0 has no price");
    }

    @Scenario
    void anInvalidManifestFailsSparkKubernetesOperatorWithTheField() {
        AirflowTask task = run(
                "application_file",
                "invalid",
                Map.of("program", "/job.py", "conf", Map.of("spark.executor.memory", "lots")));

        assertThat(task.awaitFailure()).contains("spec.sparkConf[spark.executor.memory]: expected a size");
    }

    @Scenario
    void killingSparkKubernetesOperatorRemovesTheJobAndItsPods() {
        List<String> arguments = List.of(new GatedJob().gate().toString(), "with-executors");
        AirflowTask task = run(
                "application_file", "killed", Map.of("program", GatedJob.PROGRAM.toString(), "arguments", arguments));
        task.awaitLog(GatedJob.FIRST_LINE);
        await("a driver and its executor").until(() -> pods("killed").size() == 2);

        task.markFailed();

        awaitNothingLeftOf("killed");
    }

    @Scenario
    void sparkKubernetesOperatorReattachesToAJobFromATemplateAfterItsWorkerDies() throws IOException {
        GatedJob job = new GatedJob();
        // With Airflow's suffix, the longest name that it gives.
        String name = "reattached-" + "x".repeat(43);
        AirflowTask task = run("template_spec", name, job);
        task.awaitLog(GatedJob.FIRST_LINE);

        task.killWorker();
        task.awaitLog("Reattaching to it");
        assertThat(drivers(name)).singleElement().satisfies(driver -> {
            assertThat(driver.getMetadata().getLabels())
                    .containsEntry("team", "data")
                    .containsEntry("try_number", "1");
            assertThat(driver.getSpec().getContainers().get(0).getEnv())
                    .anyMatch(variable -> variable.getName().equals("DAY"));
        });
        job.exit(0);

        task.awaitSuccess();
        assertThat(task.tries()).isEqualTo(2);
        assertThat(job.starts()).isOne();
        awaitNothingLeftOf(name);
    }

    @Scenario
    void sparkKubernetesOperatorWaitsForASuspendedJobAndThenDefers() throws IOException {
        GatedJob job = new GatedJob();
        AirflowTask task = run("deferrable", "suspended", job);
        await("a second look at the suspended job")
                .until(() -> task.log()
                                .lines()
                                .filter(line -> line.contains("submitted but not yet started"))
                                .count()
                        > 1);
        assertThat(drivers("suspended")).isEmpty();

        String object = "sparkapplications.sparkoperator.k8s.io/"
                + objects("suspended").get(0).getMetadata().getName();
        kubectl.run("patch", object, "--type=merge", "--patch={\"spec\": {\"suspend\": false}}");
        task.awaitState("deferred");
        job.exit(0);

        task.awaitSuccess();
        task.awaitLog("The driver ends with 0.");
        awaitNothingLeftOf("suspended");
    }

    @Scenario
    void theSensorWaitsForASuccess() throws IOException {
        GatedJob job = new GatedJob();
        AirflowTask sensor = sense("sensed-success", job);
        sensor.awaitLog("still in state: RUNNING");
        job.exit(0);

        sensor.awaitSuccess();
        sensor.awaitLog("The driver ends with 0.");
    }

    @Scenario
    void aFailingJobFailsTheSensor() throws IOException {
        GatedJob job = new GatedJob();
        job.exit(3);
        AirflowTask sensor = sense("sensed-failure", job);

        assertThat(sensor.awaitFailure()).contains("failed with state: FAILED");
        sensor.awaitLog("The driver ends with 3.");
    }

    @Scenario
    void stokerOperatorRunsPySparkFromLocalFilesAndShowsItsLog() {
        AirflowTask task = airflow.run("words", Map.of());

        task.awaitSuccess();
        task.awaitLog(WORDS);
        assertThat(states("words")).containsExactly(State.SUCCEEDED);
    }

    @Scenario
    void aFailingJobFailsStokerOperatorWithItsRootCause() {
        AirflowTask task = run("stoker", "cause", Map.of("program", MISTAKES.toString(), "arguments", List.of("rdd")));

        assertThat(task.awaitFailure()).contains("ValueError: order 0 has no price (mistakes.py:11)");
    }

    @Scenario
    void killingStokerOperatorStopsTheJob() {
        AirflowTask task = run("stoker", "stopped", new GatedJob());
        task.awaitLog(GatedJob.FIRST_LINE);

        task.markFailed();

        awaitStopped("stopped");
    }

    @Scenario
    void killingStokerOperatorWhileItIsDeferredStopsTheJob() {
        AirflowTask task = run("stoker_deferrable", "cancelled", new GatedJob());
        task.awaitState("deferred");
        task.awaitLog(GatedJob.FIRST_LINE);

        task.markFailed();

        awaitStopped("cancelled");
    }

    @Scenario
    void stokerOperatorReattachesAfterItsWorkerDies() throws IOException {
        GatedJob job = new GatedJob();
        AirflowTask task = run("stoker_with_retry", "found", job);
        task.awaitLog(GatedJob.FIRST_LINE);

        task.killWorker();
        task.awaitLog("Reattaching to");
        job.exit(0);

        task.awaitSuccess();
        assertThat(task.tries()).isEqualTo(2);
        assertThat(job.starts()).isOne();
        assertThat(states("found")).containsExactly(State.SUCCEEDED);
    }

    @Scenario
    void aDeferredStokerOperatorsRetryRunsAFailedJobAgain() throws IOException {
        GatedJob job = new GatedJob();
        AirflowTask task = run("stoker_deferrable_with_retry", "again", job);
        task.awaitState("deferred");
        job.exit(3, 0);

        task.awaitSuccess();
        task.awaitLog("The driver ends with 0.");
        assertThat(task.tries()).isEqualTo(2);
        assertThat(states("again")).containsExactlyInAnyOrder(State.FAILED, State.SUCCEEDED);
    }

    private static AirflowTask sense(String name, GatedJob job) {
        kubectl.apply(Manifest.kubeflow(namespace, name)
                .annotation("stoker.dev/installation", "sandbox")
                .with("/spec/type", "Python")
                .with("/spec/mainClass", "org.apache.spark.deploy.PythonRunner")
                .with("/spec/mainApplicationFile", "local://" + GatedJob.PROGRAM)
                .with("/spec/arguments", List.of(job.gate().toString())));
        return run("sensor", name, Map.of());
    }

    private static AirflowTask run(String dag, String name, GatedJob job) {
        return run(
                dag,
                name,
                Map.of(
                        "program", GatedJob.PROGRAM.toString(),
                        "arguments", List.of(job.gate().toString())));
    }

    private static AirflowTask run(String dag, String name, Map<String, ?> parameters) {
        Map<String, Object> all = new HashMap<>(parameters);
        all.putAll(Map.of("namespace", namespace, "name", name));
        return airflow.run(dag, all);
    }

    private static void awaitNothingLeftOf(String name) {
        await("the removal of " + name).untilAsserted(() -> {
            assertThat(objects(name)).isEmpty();
            assertThat(pods(name)).isEmpty();
        });
    }

    private static void awaitStopped(String name) {
        await("the stop of " + name).untilAsserted(() -> {
            assertThat(states(name)).containsExactly(State.STOPPED);
            assertThat(pods(name)).isEmpty();
        });
    }

    private static List<State> states(String name) {
        return api.get(Api.APPLICATIONS + "?namespace=" + namespace)
                .expect(200)
                .json()
                .get("items")
                .valueStream()
                .filter(application -> application.get("name").asText().startsWith(name + "-"))
                .map(application -> State.valueOf(application.get("state").asText()))
                .toList();
    }

    private static List<GenericKubernetesResource> objects(String name) {
        return Cluster.shared()
                .client()
                .genericKubernetesResources("sparkoperator.k8s.io/v1beta2", "SparkApplication")
                .inNamespace(namespace)
                .list()
                .getItems()
                .stream()
                .filter(object -> object.getMetadata().getName().startsWith(name + "-"))
                .toList();
    }

    private static List<Pod> pods(String name) {
        return Cluster.shared().client().pods().inNamespace(namespace).list().getItems().stream()
                .filter(pod -> label(pod, PodMarks.APPLICATION).startsWith(name + "-"))
                .toList();
    }

    private static List<Pod> drivers(String name) {
        return pods(name).stream()
                .filter(pod -> label(pod, PodMarks.ROLE).equals("driver"))
                .toList();
    }

    private static String label(HasMetadata object, String key) {
        return object.getMetadata().getLabels().getOrDefault(key, "");
    }
}
