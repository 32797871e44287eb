package dev.stoker.system.kubectl;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.system.harness.Kubectl;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import dev.stoker.testing.Prerequisites;
import io.fabric8.kubernetes.api.model.Pod;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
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

    @Scenario
    void aScheduleIsCorrectedRunByHandAndShowsItsRunsAsObjects() {
        ScheduleByKubectl schedule = new ScheduleByKubectl(namespace, "nightly");
        Kubectl kubectl = schedule.kubectl();

        kubectl.apply(kubeflow("nightly")
                .label("team", "etl")
                .conf("spark.db.password", "open-sesame")
                .scheduled("@every 24h")
                .with("/spec/timeZone", "Europe/Atlantis"));
        assertThat(schedule.awaitState("FailedValidation").path("reason").asText())
                .contains("spec.timeZone");
        schedule.patch("{'spec':{'timeZone':'Europe/Oslo'}}");
        JsonNode scheduled = schedule.awaitState("Scheduled");
        assertThat(scheduled.has("reason")).isFalse();

        String first = schedule.runNow();
        JsonNode run = Group.KUBEFLOW.awaitState(namespace, first, "RUNNING");
        assertThat(run.at("/metadata/labels/team").asText()).isEqualTo("etl");
        assertThat(run.at("/metadata/ownerReferences/0/uid"))
                .isEqualTo(schedule.get().at("/metadata/uid"));
        assertThat(run.toString()).doesNotContain("open-sesame");
        assertThat(kubectl.run("get", "sparkapplications.sparkoperator.k8s.io")).containsPattern(first + " .*RUNNING");
        assertThat(kubectl.run("get", schedule.object()))
                .containsPattern("NAME +SCHEDULE +TIMEZONE +SUSPEND +LAST RUN +LAST RUN NAME +AGE")
                .containsPattern("nightly +@every 24h +Europe/Oslo .*" + first);
        Pod driver = awaitDriver(first, 1);
        assertThat(driver.getMetadata().getLabels())
                .containsEntry(ScheduleStatus.LABEL, "nightly")
                .containsEntry("sparkoperator.k8s.io/app-name", first);
        node.exit(driver, 0);
        Group.KUBEFLOW.awaitState(namespace, first, "COMPLETED");
        schedule.awaitStatus(
                status -> status.at("/pastSuccessfulRunNames/0").asText().equals(first));

        String second = schedule.runNow();
        node.exit(awaitDriver(second, 1), 0);
        Group.KUBEFLOW.awaitGone(namespace, first);
        String third = schedule.runNow();
        Group.KUBEFLOW.awaitState(namespace, third, "RUNNING");
        Group.KUBEFLOW.patch(namespace, third, "{'metadata':{'ownerReferences':null}}");
        Group.KUBEFLOW.delete(namespace, third);
        assertThat(Group.KUBEFLOW.awaitState(namespace, third, "RUNNING").at("/metadata/ownerReferences"))
                .as("only an object that the schedule owns can delete a run")
                .hasSize(1);
        kubectl.run("delete", Group.KUBEFLOW.object(third));
        api.awaitGone(namespace, third);

        AtomicReference<JsonNode> last = new AtomicReference<>();
        Waits.await("the writes to end").during(Duration.ofMillis(1500)).until(() -> {
            JsonNode now = schedule.get();
            return now.equals(last.getAndSet(now));
        });
        assertThat(last.get().at("/status/nextRun")).isEqualTo(scheduled.get("nextRun"));
        assertThat(schedule.runObjects()).containsExactly(second);
        assertThat(schedule.events("Normal")).filteredOn("RunStarted"::equals).hasSize(3);
        assertThat(schedule.events("Warning")).containsExactly("Invalid");

        schedule.delete();
        api.awaitGone(namespace, second);
        Group.KUBEFLOW.awaitGone(namespace, second);
    }

    @ParameterizedTest
    @EnumSource(Group.class)
    @Execution(ExecutionMode.CONCURRENT)
    void anObjectSaysWhyItWaitsInAQueueOrCanNeverFit(Group group) {
        Kubectl kubectl = new Kubectl("--namespace=" + namespace);
        kubectl.apply(Manifest.queue(namespace, "default", Map.of("maxApplications", 1, "cpu", "8")));
        kubectl.waitFor("sparkqueue/default", ".status.usage.applications", "0/1");
        group.create(group.manifest(namespace, "first"));
        group.awaitState(namespace, "first", group.running());

        group.create(group.manifest(namespace, "second"));
        group.create(group.manifest(namespace, "huge").conf("spark.kubernetes.driver.request.cores", "64"));

        Waits.await("the reasons").untilAsserted(() -> {
            assertThat(group.message(group.get(namespace, "second")))
                    .contains("default", "1 of 1 are taken", "number 1");
            assertThat(group.message(group.get(namespace, "huge"))).contains("cpu is 8");
        });
        group.awaitState(namespace, "second", group == Group.KUBEFLOW ? "SUBMITTED" : "Submitted");
        group.awaitState(namespace, "huge", group == Group.KUBEFLOW ? "FAILED" : "ResourceReleased");
        kubectl.waitFor("sparkqueue/default", ".status.waiting", "1");
        assertThat(kubectl.run("get", "sparkqueues"))
                .containsPattern("NAME +RUNNING +CPU +MEMORY +WAITING")
                .containsPattern("default +1/1 +\\d+/8 +\\S+i +1 ");

        kubectl.run("delete", "sparkqueue/default");
        assertThat(group.message(group.awaitState(namespace, "second", group.running())))
                .doesNotContain("are taken");
    }
}
