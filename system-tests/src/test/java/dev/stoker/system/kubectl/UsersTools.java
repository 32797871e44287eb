package dev.stoker.system.kubectl;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Reason;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.system.harness.Kubectl;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import dev.stoker.testing.Prerequisites;
import io.fabric8.kubernetes.api.model.Pod;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What users do with kubectl and the Python client, which must work under any CRDs. */
@Execution(ExecutionMode.SAME_THREAD)
abstract class UsersTools extends SystemTest {
    /** Debian's python3-kubernetes is installed for this interpreter alone. */
    private static final String PYTHON = "/usr/bin/python3";

    @ParameterizedTest
    @EnumSource(Group.class)
    @Execution(ExecutionMode.CONCURRENT)
    void kubectlAppliesWaitsGetsEditsDescribesAndDeletes(Group group) {
        Kubectl kubectl = new Kubectl("--namespace=" + namespace);
        String object = group.object("etl");

        kubectl.apply(group.manifest(namespace, "etl").conf("spark.test.word", "first-word"));
        kubectl.waitFor(object, group.stateField(), group.running());
        assertThat(kubectl.run("get", object)).containsPattern("etl .*" + group.running());
        Pod first = awaitDriver("etl", 1);

        kubectl.run(Map.of("KUBE_EDITOR", "sed -i s/first-word/second-word/"), "", "edit", object);
        Pod second = awaitDriver("etl", 2);
        assertThat(second.getMetadata().getName())
                .isEqualTo(first.getMetadata().getName())
                .isEqualTo("etl-driver");
        group.awaitState(namespace, "etl", group.running());
        api.await(
                namespace,
                "etl",
                status -> status.attempt() == 2 && status.attempts().get(1).startedAt() != null);
        node.exit(second, 0);
        kubectl.waitFor(object, group.stateField(), group.completed());

        JsonNode finished = kubectl.get(object);
        ApplicationStatus application = api.status(namespace, "etl").orElseThrow();
        assertThat(application.uid()).isEqualTo(finished.at("/metadata/uid").asText());
        assertThat(application.attempts())
                .extracting(ApplicationStatus.Attempt::reason)
                .containsExactly(Reason.SUPERSEDED, Reason.COMPLETED);
        if (group == Group.APACHE) {
            assertThat(finished.at("/status/stateTransitionHistory").findValuesAsText("currentStateSummary"))
                    .endsWith("Succeeded", "ResourceReleased");
        }
        Waits.await("the story in kubectl describe").untilAsserted(() -> assertThat(kubectl.run("describe", object))
                .containsSubsequence("Events:", "Submitted", "DriverRunning", "Updated", "Succeeded"));

        kubectl.run("delete", object);
        api.awaitGone(namespace, "etl");
        awaitNothingLeft();
    }

    @ParameterizedTest
    @EnumSource(Group.class)
    @Execution(ExecutionMode.CONCURRENT)
    void thePythonClientCreatesWatchesTheDriverReadsItsLogAndDeletes(Group group) {
        String findsClient = "import importlib.util as u; exit(not u.find_spec('kubernetes'))";
        boolean installed = Files.exists(Path.of(PYTHON))
                && Programs.run(PYTHON, "-c", findsClient).exitCode() == 0;
        Prerequisites.here().require(installed, "python3-kubernetes is not installed");
        Path script = Artifacts.locate().root().resolve("system-tests/src/test/resources/kubectl/orchestrator.py");
        String label = group == Group.KUBEFLOW ? "sparkoperator.k8s.io/app-name" : "spark.operator/spark-app-name";
        Manifest manifest = group.manifest(namespace, "task");

        String printed = Programs.run(
                        new ProcessBuilder(
                                PYTHON,
                                script.toString(),
                                cluster.kubeconfig().toString(),
                                label + "=task,spark-role=driver"),
                        manifest.toString())
                .output();

        assertThat(printed).containsSubsequence("pod: task-driver", "log: Started task-driver", "status: {", "deleted");
        api.awaitGone(namespace, "task");
    }

    @ParameterizedTest
    @EnumSource(Group.class)
    @Execution(ExecutionMode.CONCURRENT)
    void anInvalidSpecFailsWithItsReasonAndRunsOnceItIsMended(Group group) {
        group.create(group.manifest(namespace, "typo").conf("spark.driver.memoryOverhead", "plenty"));

        JsonNode refused = group.awaitState(namespace, "typo", group.refused());
        assertThat(group.message(refused)).contains("spark.driver.memoryOverhead");

        group.patch(namespace, "typo", "{'spec':{'sparkConf':{'spark.driver.memoryOverhead':'512m'}}}");
        group.awaitState(namespace, "typo", group.running());
        group.delete(namespace, "typo");
        api.awaitGone(namespace, "typo");
    }
}
