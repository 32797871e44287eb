package dev.stoker.system.manifests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.PodSecurity;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.SystemTest;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Applications in a namespace that enforces Pod Security's level {@code restricted}. */
class PodSecurityIT extends SystemTest {
    private final PodSecurity security = new PodSecurity(cluster.client(), namespace);

    @BeforeAll
    static void needsAdmission() {
        Cluster.assumeReal();
    }

    @BeforeEach
    void restrict() {
        security.restrict();
    }

    static List<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(Artifacts.locate().root().resolve("examples"))) {
            return files.filter(file -> file.toString().matches(".*[.](ya?ml|json)"))
                    .filter(file -> !file.endsWith("queue.yaml") && !file.endsWith("schedule.yaml"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    @Execution(ExecutionMode.CONCURRENT)
    void anExamplesDriverAndExecutorsAreAdmitted(Path example) throws IOException {
        String name = api.send("POST", Api.APPLICATIONS + "?namespace=" + namespace, Files.readString(example))
                .expect(201, 202)
                .json()
                .get("name")
                .asText();

        ApplicationStatus status = api.await(
                namespace,
                name,
                seen -> seen.state() == State.RUNNING || seen.state().isFinal());

        assertThat(status.state()).as(status.message()).isEqualTo(State.RUNNING);
        assertThat(security.refusal(executorOf(awaitDriver(name, 1)))).isEmpty();
    }

    @Scenario
    void aRefusedDriverFailsWithKubernetesReasonAndLeavesNothing() {
        api.submit(kubeflow("lax"));

        ApplicationStatus status = awaitState("lax", State.FAILED);

        assertThat(status.attempts())
                .extracting(ApplicationStatus.Attempt::reason)
                .containsExactly(Reason.SUBMISSION_FAILED);
        assertThat(status.message()).contains(PodSecurity.VIOLATION, "allowPrivilegeEscalation", "runAsNonRoot");
        awaitNothingLeft();
    }

    /** The driver's executor template, with the image that Spark would add. */
    private PodSpec executorOf(Pod driver) {
        String files = driver.getSpec().getVolumes().stream()
                .filter(volume -> volume.getName().equals("pod-template-volume"))
                .findFirst()
                .orElseThrow()
                .getConfigMap()
                .getName();
        String template = cluster.client()
                .configMaps()
                .inNamespace(namespace)
                .withName(files)
                .require()
                .getData()
                .get("podspec-configmap-key");
        PodSpec executor = cluster.client()
                .getKubernetesSerialization()
                .unmarshal(template, Pod.class)
                .getSpec();
        executor.getContainers().forEach(container -> container.setImage(Manifest.IMAGE));
        return executor;
    }
}
