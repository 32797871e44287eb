package dev.stoker.system.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.sandbox.process.Ports;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.PySparkRelease;
import dev.stoker.system.harness.Scratch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Jobs that fail in the common ways, on real Spark in a sandbox, and what {@code stoker status} says of each. */
@EnabledIfSystemProperty(
        named = "it.test",
        matches = ".*FailingJobsIT.*",
        disabledReason = "takes minutes: system-tests/run -Dit.test=FailingJobsIT")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FailingJobsIT {
    private final Path folder = Scratch.folder("failing-jobs");
    private final Path script = folder.resolve("mistakes.py");
    private RunningSandbox sandbox;

    @BeforeAll
    void up() throws IOException {

        try (InputStream text = getClass().getResourceAsStream("/spark/mistakes.py")) {
            Files.copy(text, script);
        }
        sandbox = RunningSandbox.up(
                folder.resolve("data"),
                Map.of("VIRTUAL_ENV", PySparkRelease.all().get(0).environment().toString()),
                "--kafka-port=" + Ports.free());
    }

    @AfterAll
    void down() {
        if (sandbox != null) {
            try {
                sandbox.endWith("TERM");
            } finally {
                sandbox.kill();
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            missing-path       | code 1: AnalysisException: .PATH_NOT_FOUND. .*/data/orders.*mistakes.py:34
            unknown-column     | code 1: AnalysisException: .UNRESOLVED_COLUMN.*`price`.*mistakes.py:36
            udf                | code 1: ValueError: order 0 has no price .mistakes.py:11
            rdd                | code 1: ValueError: order 0 has no price .mistakes.py:11
            missing-module     | No module named 'pricing_rules' .mistakes.py:30.*spec.pyFiles
            module-in-udf      | No module named 'pricing_rules' .mistakes.py:15.*spec.pyFiles
            missing-class      | ClassNotFoundException: org.postgresql.Driver .mistakes.py:44.*spec.jars
            driver-heap        | OutOfMemoryError: Java heap space.*Raise spark.driver.memory
            executor-heap      | Raise spark.executor.memory in
            caught             | code 3, and its log shows no clear cause
            caught-then-failed | code 1: KeyError: 'region' .mistakes.py:55
            """)
    void inPython(String mistake, String why) {
        assertThat(whyItFails("py-" + mistake, script.toString(), mistake)).containsPattern(why);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            missing-path   | code 1: AnalysisException: .PATH_NOT_FOUND. .*/data/orders.*Mistakes.java
            unknown-column | code 1: AnalysisException: .UNRESOLVED_COLUMN.*`price`.*Mistakes.java
            udf            | code 1: IllegalStateException: order . has no price .Mistakes.java
            missing-class  | ClassNotFoundException: org.postgresql.Driver .Mistakes.java.*spec.jars
            driver-heap    | OutOfMemoryError: Java heap space .Mistakes.java.*Raise spark.driver.memory
            executor-heap  | Raise spark.executor.memory in
            caught         | code 3, and its log shows no clear cause
            """)
    void inJava(String mistake, String why) {
        assertThat(whyItFails("java-" + mistake, "--class", "dev.stoker.examples.Mistakes", Manifest.JAR, mistake))
                .containsPattern(why);
    }

    @Test
    void aSyntaxError() throws IOException {
        Path broken = Files.writeString(folder.resolve("syntax.py"), "import sys\n\ndef main(:\n    pass\n");

        assertThat(whyItFails("syntax", broken.toString()))
                .contains("code 1: SyntaxError: invalid syntax (syntax.py:3)");
    }

    @Test
    void aMissingMainClass() {
        assertThat(whyItFails("main-class", "--class", "com.shop.Typo", Manifest.JAR))
                .contains("code 101: ClassNotFoundException: com.shop.Typo. Check spec.mainClass");
    }

    @Test
    void aFailureInJsonLogs() {
        assertThat(whyItFails("json", "--conf", "spark.log.structuredLogging.enabled=true", script.toString(), "udf"))
                .contains("code 1: ValueError: order 0 has no price (mistakes.py:11)");
    }

    /** The line of {@code stoker status} that says why. */
    private String whyItFails(String name, String... program) {
        Programs.Result run =
                submit(Stream.concat(Stream.of("--wait", "-o", "json", "--name", name), Stream.of(program))
                        .toArray(String[]::new));
        assertThat(run.exitCode()).as(run.err()).isOne();
        String generated = run.out().replaceFirst("(?s).*?\"name\": \"([^\"]+)\".*", "$1");
        return stoker("status", generated)
                .output()
                .lines()
                .filter(line -> line.startsWith("Why:"))
                .findFirst()
                .orElseThrow();
    }

    private Programs.Result submit(String... arguments) {
        Stream<String> sizes =
                Stream.of("--num-executors", "1", "--driver-memory", "512m", "--executor-memory", "512m");
        Stream<String> upload =
                Stream.of("--upload").filter(flag -> !List.of(arguments).contains(Manifest.JAR));
        return stoker(
                "submit",
                Stream.of(sizes, upload, Stream.of(arguments))
                        .flatMap(words -> words)
                        .toArray(String[]::new));
    }

    private Programs.Result stoker(String command, String... arguments) {
        ProcessBuilder stoker = RunningSandbox.stoker(command, "--server=" + sandbox.url());
        stoker.command().addAll(List.of(arguments));
        return Programs.run(stoker, "");
    }
}
