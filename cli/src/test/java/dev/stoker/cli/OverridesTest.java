package dev.stoker.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What is sent goes through the server's own reader. */
class OverridesTest extends CommandTestBase {
    private static final String KUBEFLOW = manifest("etl") + """
              executor: {instances: 1, labels: {tier: low}}
              sparkConf: {spark.a: own, spark.kept: own}
            """;
    private static final String APACHE = """
            apiVersion: spark.apache.org/v1
            kind: SparkApplication
            metadata: {name: etl}
            spec:
              mainClass: com.example.Etl
              jars: local:///etl.jar
              sparkConf: {spark.a: own, spark.kept: own, spark.kubernetes.container.image: example/etl:1}
            """;
    private static final String WATSONX = """
            {"application_details": {"application": "s3a://jobs/etl.py",
              "conf": {"spark.a": "own", "spark.kept": "own", "ae.spark.executor.count": 1,
                "spark.kubernetes.container.image": "example/etl:1"}}}
            """;

    @BeforeEach
    void accept() {
        gateway.on(SUBMIT, created());
    }

    static Stream<String> formats() {
        return Stream.of(KUBEFLOW, APACHE, WATSONX);
    }

    @ParameterizedTest
    @MethodSource("formats")
    void confGoesBeforeTheFileAndBothBeforeTheManifest(String manifest) throws InvalidManifestException {
        input = manifest;
        String properties = file("job.conf", "\uFEFFspark.a file\r\nspark.b file\nspark.driver.memory 2g");

        Run run = stoker(
                "submit",
                "--conf",
                "spark.b=\"x\": \\ é😀\t#",
                "--properties-file",
                properties,
                "-c",
                "spark.executor.instances=7",
                "-c",
                "spark.kubernetes.executor.label.tier=high");

        assertThat(run.exit()).as(run.err()).isZero();
        assertThat(sent().warnings()).isEmpty();
        assertThat(sent().spec().workload().conf())
                .containsAllEntriesOf(Map.of(
                        "spark.kept",
                        "own",
                        "spark.a",
                        "file",
                        "spark.b",
                        "\"x\": \\ é😀\t#",
                        "spark.driver.memory",
                        "2g",
                        "spark.executor.instances",
                        "7"));
    }

    @Test
    void allElseIsReadAsItWasTyped() throws InvalidManifestException {
        input = manifest("etl") + """
                    env: &env [{name: V, value: 3.10}, {name: C, value: NO}, {name: T, value: "a\\n\\u2028b, c"}]
                    hostNetwork: yes
                    labels: &labels {tier: low}
                    volumeMounts: [{name: keys, mountPath: /keys}]
                  executor: {env: *env, labels: *labels}
                  volumes: [{name: keys, secret: {secretName: keys, defaultMode: 0400}}]
                  arguments: [-1, "", ..., --day, 2025-01-31]
                """;
        stoker("submit");
        Reading plain = sent();

        stoker("submit", "--conf", "spark.driver.memory=1g");
        assertThat(sent().spec()).isEqualTo(plain.spec());

        stoker("submit", "--conf", "spark.kubernetes.driver.label.tier=high");
        assertThat(sent().document().findValuesAsText("tier")).containsExactly("high", "low");
    }

    @Test
    void findingsNameTheFilesLinesOrTheFlag() {
        String file = file(
                "jobs.yaml",
                manifest("a") + "---\n# second\n" + manifest("b") + "    cores: 1\n    cores: many\n    corse: 2\n");
        String properties = file("job.conf", "colour red");

        Run run = stoker(
                "validate",
                file,
                "--conf",
                "spark.executor.memory=lots",
                "--properties-file",
                properties,
                "-l",
                "a=b c");

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.out())
                .contains(
                        file + ":1: error: --conf spark.executor.memory: ",
                        file + ":1: error: --label a: ",
                        file + ":1: warning: colour in " + properties + ": ",
                        file + ":28: error: spec.driver.cores: ",
                        file + ":28: warning: spec.driver.cores: ",
                        file + ":29: warning: spec.driver.corse: ");
    }

    @Test
    void aLabelGoesOnAManifestThatCanHaveOne() throws InvalidManifestException {
        input = APACHE + "  labels: {team: old}\n";
        stoker("submit", "--label", "team=ads");
        assertThat(sent().spec().labels()).isEqualTo(Map.of("team", "ads"));

        input = WATSONX;
        Run run = stoker("submit", "--label", "team=ads");
        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains("--label: a watsonx.data payload has no labels");
    }

    @Test
    void aBrokenManifestKeepsItsOwnError() {
        input = manifest("etl") + "  sparkConf: [1]\n---\nspec: [\n";

        assertThat(stoker("validate", "--conf", "spark.a=1").out())
                .contains("<stdin>:13: error: spec.sparkConf: expected a mapping", "not valid YAML");
        assertThat(stoker("validate", "--properties-file", file("big", "#".repeat(2 << 20)))
                        .err())
                .contains("more than 1 MiB");
    }

    private Reading sent() throws InvalidManifestException {
        List<FakeGateway.Request> all = gateway.requests(SUBMIT);
        return new ManifestReader(ReaderSettings.DEFAULT)
                .read(all.get(all.size() - 1).body().getBytes(UTF_8), new ReadOptions(null, Map.of(), null, "seed"));
    }
}
