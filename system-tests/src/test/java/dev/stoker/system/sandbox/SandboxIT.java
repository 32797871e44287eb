package dev.stoker.system.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.ScheduleStatus.ScheduledRun;
import dev.stoker.events.State;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.node.LocalNode;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.system.cli.Cli;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Kubectl;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.OnlyOnEmbeddedApi;
import dev.stoker.system.harness.PodSecurity;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Scratch;
import dev.stoker.system.harness.Waits;
import dev.stoker.system.harness.Zips;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.ResourceQuota;
import io.fabric8.kubernetes.api.model.ResourceQuotaBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.OS;

/**
 * {@code bin/stoker up} with real Spark: as it comes, or on a real control plane with {@code --kubeconfig}, {@code
 * --local-node}, {@code --auth} and {@code --kafka}.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SandboxIT {
    private static final String SCHEDULE = "/api/v1/schedules/default/scheduled-pi";

    private final Path data = Scratch.folder("sandbox with a space");
    private final String kafkaPort = Integer.toString(Ports.free());
    private String namespace = "default";
    private RunningSandbox sandbox;
    private Api api;
    private KubernetesClient client;

    @BeforeAll
    void up() {
        if (!Cluster.isReal()) {
            upAsItComes();
            return;
        }
        Cluster cluster = Cluster.shared();
        namespace = cluster.newNamespace();
        sandbox = RunningSandbox.upOnCluster(data, namespace, Map.of());
        client = Cluster.connect(cluster.kubeconfig());
        api = sandbox.api()
                .with("Authorization", "Bearer " + client.getConfiguration().getAutoOAuthToken());
    }

    @AfterAll
    void down() {
        try {
            sandbox.endWith("TERM");
        } finally {
            sandbox.kill();
            RunningSandbox.leaveCluster();
            client.close();
        }
    }

    @Test
    @Order(1)
    void deletingARunningApplicationLeavesNoObjectAndNoProcess() throws IOException {
        submit(example("until-stopped.yaml"));
        Waits.await("a job on an executor").until(() -> log("until-stopped").contains("Batch 1 sums to 6"));
        assertThat(sandbox.sparkProcesses()).hasSize(2);

        api.delete(namespace, "until-stopped").expect(200, 202);

        api.awaitGone(namespace, "until-stopped");
        Waits.await("nothing left").untilAsserted(() -> {
            assertThat(Cluster.objects(client, namespace)).isEmpty();
            assertThat(sandbox.sparkProcesses()).isEmpty();
        });
    }

    @Test
    @Order(2)
    @OnlyOnEmbeddedApi
    void theFailingExampleFailsWithItsExitCodeAndLog() throws IOException {
        submit(example("failing.yaml"));
        ApplicationStatus.Attempt attempt =
                api.awaitState(namespace, "failing", State.FAILED).attempts().get(0);
        assertThat(attempt.exitCode()).isEqualTo(3);
        assertThat(attempt.logTail()).contains("Failing on purpose");
    }

    @Test
    @Order(2)
    @OnlyOnEmbeddedApi
    void aManifestThatNamesSparksOwnExamplesIsToldWhyItCannotRun() throws IOException {
        submit(example("pi.yaml")
                .replace("name: pi", "name: stock")
                .replace("/opt/stoker/examples/stoker-examples.jar", "/opt/spark/examples/jars/spark-examples.jar"));
        assertThat(api.awaitState(namespace, "stock", State.FAILED)
                        .attempts()
                        .get(0)
                        .logTail())
                .contains("Set SPARK_HOME");
        assertThat(log("stock")).contains("Set SPARK_HOME");
    }

    @Test
    @Order(2)
    @OnlyOnEmbeddedApi
    void anUploadedJarRunsTheClassThatItsOwnManifestNames() throws IOException {
        Map<String, byte[]> files =
                new HashMap<>(Map.of("META-INF/MANIFEST.MF", "Main-Class: dev.stoker.examples.Pi\n".getBytes(UTF_8)));
        try (ZipInputStream examples =
                new ZipInputStream(Files.newInputStream(Artifacts.locate().examplesJar()))) {
            for (ZipEntry entry = examples.getNextEntry(); entry != null; entry = examples.getNextEntry()) {
                if (entry.getName().endsWith(".class")) {
                    files.put(entry.getName(), examples.readAllBytes());
                }
            }
        }
        String manifest = example("pi.yaml")
                .replace("name: pi", "name: own-jar")
                .replace(Manifest.JAR, "pi.jar")
                .replaceFirst("  mainClass: .*\n", "");

        api.upload("POST", "?namespace=" + namespace + "&upload", manifest, Map.of("pi.jar", Zips.of(files)))
                .expect(201, 202);

        api.awaitState(namespace, "own-jar", State.SUCCEEDED);
        assertThat(log("own-jar")).containsPattern("Pi is roughly 3\\.14\\d* .*on executor 1");
    }

    @Test
    @Order(2)
    void aBrokenManifestIsRefusedByItsField() throws IOException {
        assertThat(post(example("pi.yaml").replace("instances: 1", "instances: many"))
                        .expect(400)
                        .body())
                .contains("spec.executor.instances");
    }

    @Test
    @Order(3)
    void piSucceedsInARestrictedNamespaceForACallerWithAToken() throws IOException {
        Cluster.assumeReal();
        sandbox.api().get(Api.APPLICATIONS).expect(401);
        PodSecurity security = new PodSecurity(client, namespace);
        security.restrict();
        try {
            submit(example("pi.yaml"));
            api.awaitState(namespace, "pi", State.SUCCEEDED);
        } finally {
            security.lift();
        }
        assertThat(log("pi")).containsPattern("Pi is roughly 3\\.14\\d* .*on executor 1");
    }

    @Test
    @Order(3)
    void executorsThatAQuotaRefusesShowOnTheRunningApplicationUntilItIsLifted() throws IOException {
        Cluster.assumeReal();
        ResourceQuota quota = client.resource(new ResourceQuotaBuilder()
                        .withNewMetadata()
                        .withNamespace(namespace)
                        .withName("one-core")
                        .endMetadata()
                        .withNewSpec()
                        .addToHard("requests.cpu", new Quantity("1"))
                        .endSpec()
                        .build())
                .create();
        try {
            submit(example("until-stopped.yaml").replace("name: until-stopped", "name: starved"));

            api.await(
                    namespace,
                    "starved",
                    status -> status.state() == State.RUNNING
                            && status.message()
                                    .startsWith(
                                            "Kubernetes refuses to create its executors: exceeded quota: one-core"));
        } finally {
            client.resource(quota).delete();
        }

        api.await(namespace, "starved", status -> status.message().equals("The driver is running."));
        api.delete(namespace, "starved");
        api.awaitGone(namespace, "starved");
    }

    @Test
    @Order(3)
    void kcatRunsAnApplicationAndAnUnreadableRecordStopsNothing() throws IOException {
        assumeEmbedded();
        Path garbage = Files.writeString(data.resolve("garbage"), "{ not a record");
        Path manifest = Files.writeString(
                data.resolve("kcat.yaml"), example("failing.yaml").replace("name: failing", "name: by-kcat"));

        kcat("-P", "stoker.submit", garbage.toString());
        kcat("-P", "stoker.submit", manifest.toString());

        api.awaitState(namespace, "by-kcat", State.FAILED);
        assertThat(kcat("-C", "stoker.status", "-e")).containsPattern("\"name\":\"by-kcat\".*\"state\":\"FAILED\"");
        Waits.await("a dead letter")
                .until(() -> kcat("-C", "stoker.dead-letters", "-e").contains("stoker.submit"));
    }

    @Test
    @Order(3)
    void kubectlRunsAnApplicationWhileAKilledServiceIsStartedAgain() throws IOException {
        assumeEmbedded();
        Path manifest = Files.writeString(
                data.resolve("kubectl.yaml"), example("failing.yaml").replace("name: failing", "name: by-kubectl"));
        ProcessHandle killed = sandbox.process(Service.WATCHER);
        killed.destroyForcibly();

        kubectl("apply", "-f", manifest.toString());
        kubectl(
                "wait",
                "-f",
                manifest.toString(),
                "--for=jsonpath={.status.applicationState.state}=FAILED",
                "--timeout=90s");

        assertThat(sandbox.process(Service.WATCHER)).isNotNull().isNotEqualTo(killed);
        assertThat(kubectl("logs", "by-kubectl-driver")).contains("Failing on purpose");
        assertThat(kubectl("describe", "-f", manifest.toString())).containsPattern("(?s)Events:.*Warning");
        kubectl("delete", "-f", manifest.toString());
        api.awaitGone(namespace, "by-kubectl");
    }

    @Test
    @Order(3)
    void theScheduleExampleRunsSparkThroughTheQueueExampleOneRunAtATime() throws IOException {
        assumeEmbedded();
        Cli cli = new Cli(data, sandbox.url(), namespace);
        Path schedule = Files.writeString(
                data.resolve("schedule.yaml"), example("schedule.yaml").replace("*/5 * * * *", "@every 2s"));
        String queue = Artifacts.locate().example("queue.yaml").toString();
        List<ScheduledRun> runs;
        // The first run cannot end, and so keeps its place, until the second has been seen to wait.
        kubectl("cordon", LocalNode.NAME);
        try {
            cli.run("apply", schedule.toString(), queue).output();
            runs = Waits.await("two runs").until(this::scheduledRuns, started -> started.size() >= 2);
            api.send("POST", SCHEDULE + "/suspend", "").expect(200, 202);
            ApplicationStatus waiting = api.await(
                    namespace, runs.get(1).name(), status -> status.message().contains("It needs a place"));
            assertThat(waiting.queue().position()).isEqualTo(1);
        } finally {
            kubectl("uncordon", LocalNode.NAME);
        }

        ApplicationStatus earlier = api.awaitState(namespace, runs.get(0).name(), State.SUCCEEDED);
        ApplicationStatus later = api.awaitState(namespace, runs.get(1).name(), State.SUCCEEDED);
        assertThat(later.attempts().get(0).requestedAt()).isAfterOrEqualTo(earlier.finishedAt());
        for (ScheduledRun run : runs.subList(0, 2)) {
            Instant tick = run.scheduledAt().truncatedTo(ChronoUnit.SECONDS);
            assertThat(log(run.name())).contains("Scheduled for " + tick, "Pi is roughly 3.14");
        }
        cli.run("schedule", "delete", "scheduled-pi", "--wait").output();
        cli.run("queue", "delete", "one-at-a-time", "--wait").output();
    }

    @Test
    @Order(4)
    void afterARestartWithWipedServicesEveryApplicationIsThereAndNoneRunsAgain() throws IOException {
        assumeEmbedded();
        List<ApplicationStatus> before = applications();
        submit(example("pi.yaml"));
        api.awaitState(namespace, "pi", State.RUNNING);
        List<String> pods = podUids();

        // The harness starts its children with SIGINT ignored, which bin/stoker can undo only with GNU's env.
        sandbox.endWith(OS.LINUX.isCurrentOs() ? "INT" : "TERM");
        client.close();
        Scratch.wipe(data.resolve("services"));
        upAsItComes();

        ApplicationStatus interrupted = api.awaitState(namespace, "pi", State.FAILED);
        assertThat(interrupted.attempts())
                .extracting(ApplicationStatus.Attempt::reason)
                .containsExactly(Reason.EVICTED);
        assertThat(applications()).hasSize(before.size() + 1).containsAll(before);
        assertThat(podUids()).isEqualTo(pods);
        assertThat(log("until-stopped")).as("of a deleted application").contains("Batch 1 sums to 6");
        assertThat(sandbox.sparkProcesses()).isEmpty();
    }

    private void upAsItComes() {
        sandbox = RunningSandbox.up(data, "--kafka-port", kafkaPort);
        api = sandbox.api();
        client = Cluster.connect(data.resolve("kubeconfig"));
    }

    private static void assumeEmbedded() {
        assumeFalse(Cluster.isReal(), "needs the sandbox's own broker and API, so mvn verify runs it");
    }

    private static String example(String file) throws IOException {
        return Files.readString(Artifacts.locate().example(file));
    }

    private Api.Reply post(String manifest) {
        return api.send("POST", Api.APPLICATIONS + "?namespace=" + namespace, manifest);
    }

    private void submit(String manifest) {
        post(manifest).expect(201, 202);
    }

    private String log(String name) {
        return api.get(Api.path(namespace, name) + "/logs").body();
    }

    private List<ApplicationStatus> applications() {
        return api.get(Api.APPLICATIONS)
                .expect(200)
                .json()
                .path("items")
                .valueStream()
                .map(item -> api.status(namespace, item.path("name").asText()).orElseThrow())
                .toList();
    }

    /** Oldest first. */
    private List<ScheduledRun> scheduledRuns() {
        ObjectStatus schedule =
                RecordJson.mapper().convertValue(api.get(SCHEDULE).expect(200).json(), ObjectStatus.class);
        return ScheduleStatus.of(schedule).runs().stream()
                .sorted(Comparator.comparing(ScheduledRun::scheduledAt))
                .toList();
    }

    private List<String> podUids() {
        return client.pods().withLabel("spark-role", "driver").list().getItems().stream()
                .map(pod -> pod.getMetadata().getUid())
                .toList();
    }

    private String kcat(String mode, String topic, String last) {
        return Programs.run(Programs.require("kcat"), "-b", "127.0.0.1:" + kafkaPort, mode, "-t", topic, last)
                .output();
    }

    private String kubectl(String... arguments) {
        return new Kubectl(data.resolve("kubeconfig")).run(arguments);
    }
}
