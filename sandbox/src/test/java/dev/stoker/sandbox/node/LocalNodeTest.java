package dev.stoker.sandbox.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Kubectl;
import dev.stoker.sandbox.container.ContainerRuntime;
import dev.stoker.sandbox.container.SparkImage;
import dev.stoker.sandbox.container.SparkImages;
import dev.stoker.sandbox.container.SparkRuntime;
import dev.stoker.sandbox.kubernetes.EmbeddedKubernetes;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.PodCondition;
import io.fabric8.kubernetes.api.model.PodStatusBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.LogWatch;
import io.fabric8.kubernetes.client.dsl.PodResource;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The node on the embedded API, with shell scripts in the place of Spark. */
@Timeout(60)
class LocalNodeTest {
    private static final String FOR_EVER = "echo $$; while :; do sleep 0.1; done";

    @TempDir
    static Path folder;

    private static EmbeddedKubernetes api;
    private static KubernetesClient client;
    private static LocalNode node;

    @BeforeAll
    static void start() {
        api = EmbeddedKubernetes.start(folder, 0, Artifacts.locate().crds());
        client = LocalNode.connect(api.kubeconfig());
        startNode();
    }

    @AfterAll
    static void stop() {
        node.close();
        client.close();
        api.close();
    }

    @Test
    void aFailedContainerHasItsExitCodeAndTheEndOfItsLog() throws Exception {
        PodResource pod = run(script("fails", "echo one; echo two; exit 3"));

        ContainerStateTerminated end = terminated(awaitPhase(pod, "Failed"));
        assertThat(end.getExitCode()).isEqualTo(3);
        assertThat(end.getMessage()).isEqualTo("one\ntwo\n");
        assertThat(pod.tailingLines(1).getLog()).isEqualTo("two\n");

        Kubectl kubectl = new Kubectl(api.kubeconfig());
        assertThat(kubectl.run("logs", "-f", "fails")).isEqualTo("one\ntwo\n");
        assertThat(kubectl.run("logs", "--timestamps", "fails")).matches("[-0-9T:.]+Z one\n[-0-9T:.]+Z two\n");
        assertThat(kubectl.run("get", "pods")).containsPattern("fails +Error");
        assertThat(kubectl.run("describe", "pod", "fails")).containsPattern("Exit Code: +3");
    }

    @Test
    void followingALogEndsWithTheContainer() throws IOException {
        Path signal = folder.resolve("go");
        PodResource pod =
                run(script("followed", "echo first; until [ -e '" + signal + "' ]; do sleep 0.1; done; echo last"));
        awaitPhase(pod, "Running");
        // Closing a finished LogWatch closes a connection that its client may have given to the next call.
        try (KubernetesClient reader = LocalNode.connect(api.kubeconfig());
                LogWatch log = reader.pods().resource(pod.get()).watchLog()) {
            assertThat(new String(log.getOutput().readNBytes(6), StandardCharsets.UTF_8))
                    .isEqualTo("first\n");
            Files.createFile(signal);
            assertThat(log.getOutput()).hasContent("last\n");
        }
        awaitPhase(pod, "Succeeded");
    }

    @Test
    void aDeletedPodThatIgnoresTheSignalIsKilledAfterItsGracePeriod() {
        PodResource pod = run(script("stubborn", "trap '' TERM; " + FOR_EVER));
        ProcessHandle process = processOf(pod);
        Path files = folder.resolve("node/pods").resolve(pod.get().getMetadata().getUid());

        pod.withGracePeriod(1).delete();

        await().until(() -> pod.get() == null);
        assertThat(process.isAlive()).isFalse();
        await().until(() -> !Files.exists(files));
    }

    @Test
    void anEvictedPodGetsTheSignalAndKeepsItsCondition() {
        PodResource pod = run(script("evicted", "trap 'exit 0' TERM; " + FOR_EVER)
                .editMetadata()
                .addToFinalizers("a/b")
                .endMetadata());
        processOf(pod);

        pod.evict();

        assertThat(awaitPhase(pod, "Succeeded").getStatus().getConditions())
                .extracting(PodCondition::getReason)
                .contains("EvictionByEvictionAPI");
    }

    @Test
    void aPodWaitsForItsConfigMapAndSaysSo() {
        PodResource pod = run(script("waits", "true")
                .editSpec()
                .addNewVolume()
                .withName("conf")
                .withNewConfigMap()
                .withName("late")
                .endConfigMap()
                .endVolume()
                .editFirstContainer()
                .addNewVolumeMount()
                .withName("conf")
                .withMountPath("/conf")
                .endVolumeMount()
                .endContainer()
                .endSpec());
        await().untilAsserted(() -> assertThat(client.v1()
                        .events()
                        .withField("involvedObject.name", "waits")
                        .list()
                        .getItems())
                .singleElement()
                .satisfies(event -> assertThat(event.getMessage()).contains("configmap \"late\" not found")));

        client.resource(new ConfigMapBuilder()
                        .withNewMetadata()
                        .withName("late")
                        .endMetadata()
                        .build())
                .create();

        awaitPhase(pod, "Succeeded");
    }

    @Test
    void aPodThatIsNotSparksSaysWhyItIsNotRun() {
        PodResource pod = run(script("foreign", "true")
                .editSpec()
                .editFirstContainer()
                .withArgs("sleep", "1")
                .endContainer()
                .endSpec());

        assertThat(terminated(awaitPhase(pod, "Failed")).getMessage()).contains("only Spark's drivers and executors");
        assertThat(pod.getLog()).contains("only Spark's drivers and executors");
    }

    @Test
    void anUnschedulablePodSaysWhyAndStartsOnceItFits() {
        PodResource pod = run(script("picky", "true")
                .editSpec()
                .addToNodeSelector("disk", "ssd")
                .endSpec());
        await().untilAsserted(() -> assertThat(pod.get().getStatus().getConditions())
                .anyMatch(condition -> condition.getMessage().contains("didn't match Pod's node affinity/selector")));

        client.nodes().withName(LocalNode.NAME).edit(old -> old.edit()
                .editMetadata()
                .addToLabels("disk", "ssd")
                .endMetadata()
                .build());

        awaitPhase(pod, "Succeeded");
    }

    @Test
    void noPodRunsAgainAfterTheNodeStoppedOrCrashed() {
        PodResource stopped = run(script("stopped", FOR_EVER));
        ProcessHandle process = processOf(stopped);
        node.close();
        assertThat(process.isAlive()).isFalse();
        PodResource crashed = run(script("crashed", FOR_EVER)
                .editSpec()
                .withNodeName(LocalNode.NAME)
                .endSpec());
        crashed.editStatus(old -> old.edit()
                .withStatus(new PodStatusBuilder().withPhase("Running").build())
                .build());

        startNode();

        for (PodResource pod : List.of(stopped, crashed)) {
            assertThat(awaitPhase(pod, "Failed").getStatus().getReason()).isEqualTo("Terminated");
        }
        assertThat(stopped.getLog()).isEqualTo(process.pid() + "\n");
    }

    private static void startNode() {
        KubernetesClient own = LocalNode.connect(api.kubeconfig());
        SparkRuntime spark = new SparkRuntime(
                new SparkImages(new SparkImage(folder, folder, null), Optional::empty, folder),
                new NodeApiClient(own),
                folder,
                api.kubeconfig(),
                "",
                null);
        ContainerRuntime scripts = (pod, container, files) -> spark.prepare(pod, container, files)
                .command("/bin/sh", "-c", container.getArgs().get(1));
        node = new LocalNode(own, scripts, folder.resolve("node"), new PlainPaths(), true).run();
    }

    private static PodBuilder script(String name, String script) {
        var container = new PodBuilder()
                .withNewMetadata()
                .withName(name)
                .endMetadata()
                .withNewSpec()
                .addNewContainer()
                .withName("spark")
                .withArgs("executor", script)
                .withTerminationMessagePolicy("FallbackToLogsOnError");
        for (String variable : List.of(
                "DRIVER_URL",
                "EXECUTOR_ID",
                "EXECUTOR_CORES",
                "EXECUTOR_MEMORY",
                "APPLICATION_ID",
                "RESOURCE_PROFILE_ID",
                "EXECUTOR_POD_NAME")) {
            container.addNewEnv().withName("SPARK_" + variable).withValue("1").endEnv();
        }
        return container.endContainer().endSpec();
    }

    private static PodResource run(PodBuilder pod) {
        return client.pods()
                .withName(client.resource(pod.build()).create().getMetadata().getName());
    }

    private static Pod awaitPhase(PodResource pod, String phase) {
        return pod.waitUntilCondition(now -> now.getStatus().getPhase().equals(phase), 20, TimeUnit.SECONDS);
    }

    private static ProcessHandle processOf(PodResource pod) {
        awaitPhase(pod, "Running");
        String log = await().until(() -> pod.getLog(), text -> text.endsWith("\n"));
        return ProcessHandle.of(Long.parseLong(log.strip())).orElseThrow();
    }

    private static ContainerStateTerminated terminated(Pod pod) {
        return pod.getStatus().getContainerStatuses().get(0).getState().getTerminated();
    }
}
