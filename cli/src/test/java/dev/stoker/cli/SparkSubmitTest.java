package dev.stoker.cli;

import static dev.stoker.cli.FakeGateway.event;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Workload;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each command line's manifest goes through the server's own reader. */
class SparkSubmitTest extends CommandTestBase {

    @BeforeEach
    void acceptAndFail() {
        gateway.on(SUBMIT, created());
        gateway.on(WATCH, gateway.stream(event("status", failed(2))));
    }

    @Test
    void anExistingCommandLineWorksWithItsFirstWordChanged() throws InvalidManifestException {
        Run run = stoker(("--master k8s://https://cluster.invalid:6443 --deploy-mode cluster --name Nightly_ETL"
                        + " --class com.example.Etl --executor-memory 4g --num-executors 3 --driver-java-options"
                        + " -verbose:gc --conf spark.executor.memory=1g -c spark.kubernetes.namespace=ads"
                        + " --conf spark.kubernetes.container.image=example/etl:1 --conf spark.x=a=b"
                        + " --packages g:a:1 local:///etl.jar --wait -n @file -- submit")
                .split(" "));

        ApplicationSpec spec = sent();
        assertThat(spec.namespace()).isEqualTo("ads");
        assertThat(spec.name()).startsWith("nightly-etl-");
        assertThat(spec.workload().mainClass()).isEqualTo("com.example.Etl");
        assertThat(spec.workload().mainFile()).isEqualTo("local:///etl.jar");
        assertThat(spec.workload().arguments()).containsExactly("--wait", "-n", "@file", "--", "submit");
        assertThat(spec.workload().conf())
                .containsAllEntriesOf(Map.of(
                        "spark.executor.memory", "4g",
                        "spark.executor.instances", "3",
                        "spark.driver.extraJavaOptions", "-verbose:gc",
                        "spark.jars.packages", "g:a:1",
                        "spark.app.name", "Nightly_ETL",
                        "spark.x", "a=b"))
                .doesNotContainKey("spark.master");
        assertThat(run.err()).contains("The master k8s://https://cluster.invalid:6443 is not used");
    }

    @Test
    void aPythonScriptNeedsNoFlag() throws InvalidManifestException {
        stoker("submit", "s3a://jobs/report.py", "", "two words");

        assertThat(sent().name()).startsWith("report-");
        assertThat(sent().workload().language()).isEqualTo(Workload.Language.PYTHON);
        assertThat(sent().workload().arguments()).containsExactly("", "two words");
    }

    @Test
    void aMainClassNeedsNoJar() throws InvalidManifestException {
        stoker("submit", "--class", "com.example.Server", "--py-files", "s3a://jobs/lib.zip");

        assertThat(sent().workload().mainFile()).isNull();
        assertThat(sent().workload().conf()).containsEntry("spark.submit.pyFiles", "s3a://jobs/lib.zip");
    }

    @Test
    void waitsForTheOutcomeAsSparkSubmitDoesUnlessToldNotTo() {
        assertThat(stoker("submit", "local:///a.py").exit()).isEqualTo(1);
        assertThat(stoker("submit", "--no-wait", "local:///a.py").exit()).isZero();
        assertThat(stoker("--conf", "spark.kubernetes.submission.waitAppCompletion=false", "local:///a.py")
                        .exit())
                .isZero();
    }

    @Test
    void readsDefaultsAndPodTemplatesOnThisMachine() throws InvalidManifestException {
        String template = file("pod.yaml", "apiVersion: v1\nkind: Pod\nspec:\n  priorityClassName: rush\n");
        file("conf/spark-defaults.conf", "spark.a  1 \nspark.b 1\nspark.kubernetes.driver.podTemplateFile " + template);
        environment.put("SPARK_HOME", folder.toString());

        stoker("submit", "--conf", "spark.b=2", "local:///a.py");

        assertThat(sent().workload().conf()).containsEntry("spark.a", "1").containsEntry("spark.b", "2");
        assertThat(sent().workload()
                        .driver()
                        .template()
                        .at("/spec/priorityClassName")
                        .asText())
                .isEqualTo("rush");
    }

    @Test
    void aPodTemplateFileIsReadAsTypedLikeATemplateInAManifest() throws InvalidManifestException {
        String template = file("pod.yaml", """
                spec:
                  hostNetwork: yes
                  priorityClassName: ~
                  volumes: [{name: keys, secret: {secretName: keys, defaultMode: 0400}}]
                  containers:
                    - name: spark
                      ports: [{containerPort: 4040}]
                      env:
                        - &python {name: PYTHON, value: 3.10}
                        - {name: DAY, value: 2025-01-31}
                        - {name: COUNTRY, value: NO}
                        - {<<: *python, name: MERGED}
                """);

        stoker("submit", "--conf", "spark.kubernetes.driver.podTemplateFile=" + template, "local:///a.py");

        JsonNode pod = sent().workload().driver().template().path("spec");
        assertThat(pod.findValuesAsText("value")).containsExactly("3.10", "2025-01-31", "NO", "3.10");
        assertThat(pod.path("hostNetwork").booleanValue()).isTrue();
        assertThat(pod.has("priorityClassName")).isFalse();
        assertThat(pod.findValue("defaultMode").intValue()).isEqualTo(256);
        assertThat(pod.findValue("containerPort").intValue()).isEqualTo(4040);
    }

    @Test
    void saysWhatItLeavesOut() {
        Run run = stoker("submit", "--supervise", "--conf", "colour=red", file("local.py", ""));

        assertThat(run.err()).contains("--supervise is not used", "colour is not used", "local.py is not uploaded");
    }

    @Test
    void noFlagIsDroppedInSilence() {
        Run run = stoker(
                "submit",
                "-v",
                "-R",
                "--no-wait",
                "--timeout",
                "1m",
                "--conf",
                "spark.kubernetes.context=prod",
                "--properties-file",
                file("a.conf", ""),
                "--properties-file",
                file("b.conf", ""),
                "local:///a.py");

        assertThat(run.err())
                .contains(Stream.of("--verbose", "--recursive", "--timeout", "spark.kubernetes.context", "a.conf")
                        .map(flag -> flag + " is not used")
                        .toList());
    }

    @Test
    void labelsGoOnTheApplication() throws InvalidManifestException {
        stoker("--label", "team=ads,day=1", "-l", "tier=gold", "local:///a.py", "--label", "own=1");

        assertThat(sent().labels()).isEqualTo(Map.of("team", "ads", "day", "1", "tier", "gold"));
        assertThat(sent().workload().arguments()).containsExactly("--label", "own=1");
        assertThat(stoker("--label", "team", "local:///a.py").err()).contains("--label takes KEY=VALUE");
    }

    @Test
    void refusesClientModeAndFlagsBesideAManifest() {
        assertThat(stoker("submit", "--deploy-mode", "client", "local:///a.py").err())
                .contains("Use --deploy-mode cluster");
        assertThat(stoker("submit", "--num-executors", "1", file("a.yaml", manifest("a")))
                        .err())
                .contains("not with a manifest");
        assertThat(gateway.requests).isEmpty();
    }

    private ApplicationSpec sent() throws InvalidManifestException {
        Reading reading = new ManifestReader(ReaderSettings.DEFAULT)
                .read(
                        gateway.requests(SUBMIT).get(0).body().getBytes(UTF_8),
                        new ReadOptions(null, Map.of(), null, "seed"));
        assertThat(reading.warnings()).isEmpty();
        return reading.spec();
    }

    @Test
    void aUrlsQueryIsNoPartOfTheName() throws InvalidManifestException {
        stoker("submit", "https://files.test/report.py?sig=ab/cd");

        assertThat(sent().name()).startsWith("report-");
        assertThat(sent().workload().language()).isEqualTo(Workload.Language.PYTHON);
    }
}
