package dev.stoker.system.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.State;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Programs.Result;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

class ManyJobsIT extends SystemTest {

    @TempDir
    Path folder;

    private Cli cli;

    @BeforeEach
    void unpack() {
        cli = new Cli(folder, api.url(), namespace);
    }

    @Scenario
    void aSelectorActsOnItsMatchesAloneAndOnlyAfterAYes() {
        api.submit(ofAds("one"));
        api.submit(ofAds("two"));
        api.submit(ofAds("broken").script("exit:3,exit:0"));
        api.submit(kubeflow("other"));
        awaitState("broken", State.FAILED);
        assertThat(cli.run("wait", "-l", "team=ads", "--for", "running").exitCode())
                .isEqualTo(1);

        Result unasked = cli.run("stop", "-l", "team=ads");
        assertThat(unasked.exitCode()).isEqualTo(2);
        assertThat(unasked.err()).contains("3 applications match", "Add --yes to stop 2 applications");
        assertThat(api.status(namespace, "one").orElseThrow().state()).isEqualTo(State.RUNNING);

        cli.run("stop", "-l", "team=ads", "--yes", "--wait").output();
        assertThat(cli.run("list", "--state", "stopped").output())
                .contains("one", "two")
                .doesNotContain("other");
        assertThat(cli.run("restart", "-l", "team in (ads)", "--state", "failed", "-y", "--wait")
                        .output()
                        .lines())
                .singleElement()
                .asString()
                .contains("/broken is ");

        cli.run("delete", "-l", "team=ads", "--yes", "--wait").output();
        assertThat(api.get(Api.APPLICATIONS + "?namespace=" + namespace).json().findValuesAsText("name"))
                .containsExactly("other");
        assertThat(cli.run("events", "one").err()).contains("stoker status --removed " + namespace + "/one");
    }

    @Scenario
    void aPersonAtATerminalIsAsked() {
        api.post(ofAds("asked").with("/spec/suspend", true)).expect(201);
        ProcessBuilder command = cli.command("stop", "-l", "team=ads");
        command.command(Programs.require("script"), "-qec", String.join(" ", command.command()), "/dev/null");

        assertThat(Programs.run(command, "n\n").out()).contains("Really stop 1 application?", "nothing was done");
        assertThat(api.status(namespace, "asked").orElseThrow().state()).isEqualTo(State.SUSPENDED);

        assertThat(Programs.run(command, "y\n").output()).contains("taken for 1 of 1");
        awaitState("asked", State.STOPPED);
    }

    @Scenario
    void labelsAndSettingsFromTheCommandLineReachTheDriver() throws IOException {
        Files.writeString(folder.resolve("job.conf"), "spark.kubernetes.driver.label.from file\nspark.driver.cores 3");

        Result manifest = cli.pipe(
                kubeflow("tuned"),
                "submit",
                "--strict",
                "--properties-file",
                "job.conf",
                "--conf",
                "spark.driver.cores=2",
                "--label",
                "run=7");
        cli.run(
                        "submit",
                        "--no-wait",
                        "--label",
                        "run=7",
                        "--class",
                        "example.Main",
                        "--conf",
                        "spark.kubernetes.container.image=" + Manifest.IMAGE,
                        Manifest.JAR)
                .output();

        assertThat(manifest.err()).isEmpty();
        Pod driver = awaitDriver("tuned", 1);
        assertThat(driver.getMetadata().getLabels()).containsEntry("from", "file");
        assertThat(driver.getSpec()
                        .getContainers()
                        .get(0)
                        .getResources()
                        .getRequests()
                        .get("cpu"))
                .hasToString("2");
        assertThat(cli.run("list", "-l", "run=7").output()).contains("tuned", "main-");
    }

    @Scenario
    void theCommandPrintsTheTransitionsAfterAnId() throws IOException {
        String id;
        try (Stream<String> lines = Api.HTTP
                .sendAsync(api.request("/api/v1/transitions").build(), HttpResponse.BodyHandlers.ofLines())
                .join()
                .body()) {
            id = lines.filter(line -> line.startsWith("id: "))
                    .findFirst()
                    .orElseThrow()
                    .substring("id: ".length());
        }
        api.submit(kubeflow("broken").script("exit:3"));
        awaitState("broken", State.FAILED);

        Path printed = folder.resolve("out");
        Process command = cli.command("transitions", "--after", id)
                .redirectOutput(printed.toFile())
                .start();
        try {
            Waits.await("the failure").untilAsserted(() -> assertThat(Files.readString(printed))
                    .containsSubsequence("ACCEPTED", "FAILED", "(DriverError)"));
        } finally {
            command.destroy();
        }
    }

    private Manifest ofAds(String name) {
        return kubeflow(name).with("/metadata/labels/team", "ads");
    }
}
