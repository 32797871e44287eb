package dev.stoker.system.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Programs.Result;
import dev.stoker.system.harness.SystemTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CliFindingsIT extends SystemTest {

    private static final String JOB = """
            # A comment, so that lines differ from those of a rewritten manifest.
            apiVersion: sparkoperator.k8s.io/v1beta2
            kind: SparkApplication
            metadata: {name: report}
            spec:
              type: Java
              image: %s
              mainClass: example.Main
              mainApplicationFile: local:///app.jar
              arguments: ["%s"]
              executor:
                %s: 1
                memory: %s
            """;

    @TempDir
    Path folder;

    private Cli cli;

    @BeforeEach
    void unpack() {
        cli = new Cli(folder, api.url(), namespace);
    }

    @ParameterizedTest
    @ValueSource(strings = {"validate", "submit", "apply", "submit --dry-run", "apply --conf spark.a=1"})
    void aTypoIsToldBesideAnErrorEachWithItsLine(String command) throws IOException {
        write("day=1", "instanses", "512 megs");

        Result run = cli.run((command + " job.yaml").split(" "));

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.out() + run.err())
                .containsPattern("job.yaml:12: .*spec.executor.instanses")
                .containsPattern("job.yaml:13: .*spec.executor.memory");
    }

    @ParameterizedTest
    @ValueSource(strings = {"validate", "submit", "apply --dry-run"})
    void strictFailsOnAnUnfilledPlaceholderAndATinyMemory(String command) throws IOException {
        write("day=${DAY}", "instances", "1m");

        Result run = cli.run((command + " --strict job.yaml").split(" "));

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.out() + run.err())
                .containsPattern("job.yaml:10: .*DAY")
                .containsPattern("job.yaml:13: .*spec.executor.memory")
                .contains("fails --strict");
        assertThat(api.status(namespace, "report")).isEmpty();
    }

    @Test
    void aDryRunSaysThatTheNameIsTaken() throws IOException {
        write("day=${DAY}", "instances", "1g");
        assertThat(cli.run("submit", "--strict", "--set", "DAY=1", "job.yaml").output())
                .contains("report created");

        assertThat(cli.run("submit", "--dry-run", "job.yaml").err()).contains("report exists already");
    }

    private void write(String argument, String countField, String memory) throws IOException {
        Files.writeString(folder.resolve("job.yaml"), JOB.formatted(Manifest.IMAGE, argument, countField, memory));
    }
}
