package dev.stoker.system.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Programs.Result;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.Script;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

class CliIT extends SystemTest {
    @TempDir
    Path folder;

    private Cli cli;

    @BeforeEach
    void unpack() {
        cli = new Cli(folder, api.url(), namespace);
    }

    @Scenario
    void followsEveryAttemptOfAnApplicationToItsSuccess() {
        Manifest manifest = kubeflow("twice")
                .script("exit:7:1500,exit:0:300")
                .with("/spec/restartPolicy", Map.of("type", "OnFailure", "onFailureRetries", 1));

        Result run = cli.pipe(manifest, "submit", "--follow");

        assertThat(run.output()).containsSubsequence("Exit code 7", "Started twice-driver", "Exit code 0");
        assertThat(run.err()).containsSubsequence("twice created", "SUCCEEDED");
    }

    @Scenario
    void oneCommandTellsWhyAnApplicationFailed() {
        Result run = cli.pipe(kubeflow("broken").script("exit:3"), "submit", "--wait");

        assertThat(run.exitCode()).as(run.err()).isEqualTo(1);
        assertThat(run.err()).contains("FAILED", "Exit code 3");
        assertThat(cli.run("status", "broken").output())
                .containsSubsequence("FAILED (DriverError)", "Attempts:", "Events:", "Submitted", "Exit code 3");
        assertThat(cli.run("list", "--state", "failed").output()).containsPattern(namespace + " +broken +FAILED");
    }

    @Scenario
    void aScheduleIsRunAndBackfilledThroughTheQueueThatCameWithIt() {
        Manifest schedule = kubeflow("yearly").script("exit:0:300").scheduled("@yearly");
        Manifest queue = Manifest.queue(namespace, "single", Map.of("maxApplications", 1));

        assertThat(cli.pipe(schedule + "\n---\n" + queue, "apply", "--queue", "single")
                        .output())
                .containsSubsequence("single created", "yearly created", "Next runs");
        Result backfill = cli.run(
                "schedule", "backfill", "yearly", "--from=2020-01-01", "--to=2021-06-01", "--parallel=2", "--wait");
        assertThat(backfill.output()).contains("has 2 ticks");
        assertThat(backfill.err()).contains("2 of 2 ticks done: 2 succeeded");
        assertThat(cli.run("schedule", "status", "yearly").output())
                .containsPattern("2021-01-01 00:00:00 +yearly-\\d+ +backfill +SUCCEEDED");

        cli.pipe(queue.with("/spec/maxApplications", 0).with("/spec/maxWaiting", 0), "apply")
                .output();
        Result refused = cli.run("schedule", "run", "yearly", "--follow");
        assertThat(refused.exitCode()).as(refused.err()).isEqualTo(1);
        assertThat(refused.err()).containsPattern("FAILED .*single");
        cli.run("schedule", "delete", "yearly", "--wait").output();
    }

    @Scenario
    void aSparkSubmitCommandLineBecomesTheDriverThatItDescribes() {
        Result run = cli.run(
                "--name",
                "Flags",
                "--class",
                "dev.stoker.examples.Pi",
                "--driver-cores",
                "2",
                "--conf",
                "spark.kubernetes.container.image=" + Manifest.IMAGE,
                "--conf",
                "spark.kubernetes.driver.annotation." + Script.ANNOTATION + "=exit:0",
                Manifest.JAR,
                "--wait",
                "two words");

        String name = run.output().replaceAll("(?s).*/(flags-\\S+) created.*", "$1");
        assertThat(api.status(namespace, name).orElseThrow().state()).isEqualTo(State.SUCCEEDED);
        var container = awaitDriver(name, 1).getSpec().getContainers().get(0);
        assertThat(container.getArgs()).endsWith(Manifest.JAR, "--wait", "two words");
        assertThat(container.getResources().getRequests().get("cpu").getAmount())
                .isEqualTo("2");
    }

    @Scenario
    void beingInterruptedLeavesTheApplicationRunningAndSaysSo() throws IOException {
        api.submit(kubeflow("stream"));
        Path err = folder.resolve("err");
        Process waiting =
                cli.command("wait", "stream").redirectError(err.toFile()).start();
        try {
            Waits.await("the wait to begin").until(() -> Files.readString(err).contains("RUNNING"));
        } finally {
            // SIGTERM ends a JVM as SIGINT does, and unlike it is not ignored in a shell's background job.
            waiting.destroy();
        }

        Waits.await("the command to end").until(() -> !waiting.isAlive());
        assertThat(Files.readString(err)).contains("left running", "stoker stop " + namespace + "/stream");
        assertThat(api.status(namespace, "stream").orElseThrow().state()).isEqualTo(State.RUNNING);
    }

    @Scenario
    void readsTheLogOfAnApplicationThenStopsRestartsAndDeletesIt() throws IOException {
        api.submit(kubeflow("life").script("run,exit:0"));
        Pod driver = awaitDriver("life", 1);
        awaitState("life", State.RUNNING);
        node.log(driver, "wipe \u001b[2J the screen");

        assertThat(cli.run("logs", "life", "--tail", "1").output()).isEqualTo("wipe \\x1b[2J the screen\n");
        assertThat(RecordJson.mapper()
                        .readValue(
                                cli.run("stop", "life", "--wait", "-o", "json").output(), ApplicationStatus.class)
                        .state())
                .isEqualTo(State.STOPPED);
        assertThat(cli.run("restart", "life", "--wait").exitCode()).isZero();
        assertThat(cli.run("delete", "life", "--wait").exitCode()).isZero();
        assertThat(api.status(namespace, "life")).isEmpty();
    }

    @Scenario
    void aConvertedExampleIsSubmittedOnceUnderItsKey() {
        String converted = cli.run(
                        "convert",
                        "--to",
                        "apache",
                        Artifacts.locate().example("pi.yaml").toString())
                .output();
        String unnamed = converted.replace("  name: pi\n", "  generateName: pi-\n");

        assertThat(cli.pipe(unnamed, "submit", "--idempotency-key", "night").output())
                .contains(namespace + "/pi-", "created");
        assertThat(cli.pipe(unnamed, "submit", "--idempotency-key", "night").output())
                .contains("not run twice");
        assertThat(api.get(Api.APPLICATIONS + "?namespace=" + namespace).json().path("items"))
                .hasSize(1);
    }
}
