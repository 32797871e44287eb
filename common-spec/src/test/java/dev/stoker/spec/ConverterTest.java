package dev.stoker.spec;

import static dev.stoker.spec.Manifests.apache;
import static dev.stoker.spec.Manifests.fixture;
import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.resource;
import static dev.stoker.spec.Manifests.tree;
import static dev.stoker.spec.Manifests.withMetadata;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConverterTest {
    private static final String SAYABLE_IN_BOTH = withMetadata(
            kubeflow("""
            sparkVersion: 3.10
            image: a/b:1
            arguments: ['', ' x ', 'y', 'no', '1e3', '0o7', 'a: b', '#', "two\\nlines\\n", "\\t\\r\\u0085é"]
            deps: {jars: [/b.jar], packages: ['g:a:1']}
            hadoopConf: {a: b}
            timeToLiveSeconds: 60
            suspend: true
            volumes: [{name: v, emptyDir: {}}]
            driver: {podName: mine, cores: 2, memory: 1Gi, sidecars: [{name: s, image: s}]}
            executor: {instances: 3, labels: {team: own}, volumeMounts: [{name: v, mountPath: /v}]}
            """),
            "{name: app, namespace: n, labels: {team: a}, annotations: {a: b, stoker.dev/timeout-seconds: 9}}");

    private static Reading converted(Reading source, Format target) {
        Converter.Conversion conversion = Converter.convert(source, target);
        assertThat(conversion.losses()).isEmpty();
        return read(conversion.yaml());
    }

    @Test
    void convertingAndReadingBackGivesTheSameSpec() {
        Reading source = read(SAYABLE_IN_BOTH);

        Reading apache = converted(source, Format.APACHE);

        assertThat(apache.spec().format()).isEqualTo(Format.APACHE);
        assertThat(apache.statedSpec())
                .usingRecursiveComparison()
                .ignoringFields("format")
                .isEqualTo(source.statedSpec());
        assertThat(apache.spec().workload().follows().defaults()).isEmpty();
        assertThat(converted(apache, Format.KUBEFLOW).statedSpec()).isEqualTo(source.statedSpec());
    }

    @Test
    void aManifestConvertedToItsOwnFormatLosesNothing() {
        for (Reading source : List.of(read(fixture("kubeflow.yaml")), read(fixture("apache.yaml")))) {
            assertThat(converted(source, source.spec().format()).spec()).isEqualTo(source.spec());
        }
    }

    @Test
    void theOlderShapeMigratesToSparkConfAndTolerations() {
        Reading older = read(resource("spark.apache.org/v1", """
                type: Python
                image: a/b:1
                sparkVersion: 4.0.1
                mainApplicationFile: /a.py
                restartPolicy: {type: OnFailure, onFailureRetries: 4}
                driver: {memory: 2g}
                """));

        Converter.Conversion conversion = Converter.convert(older, Format.APACHE);

        assertThat(tree(conversion.yaml()).get("spec")).isEqualTo(tree("""
                pyFiles: local:///a.py
                sparkConf: {spark.driver.memory: 2g, spark.executor.instances: '1', spark.kubernetes.container.image: 'a/b:1'}
                applicationTolerations:
                  restartConfig: {restartPolicy: OnFailure, maxRestartAttempts: 4, restartBackoffMillis: 5000}
                  applicationTimeoutConfig: {driverReadyTimeoutMillis: 0}
                  resourceRetainPolicy: Always
                runtimeVersions: {sparkVersion: 4.0.1}
                """));
        assertThat(conversion.losses()).singleElement(STRING).startsWith("retries: ");
    }

    @Test
    void settingsThatKubeflowRefusesInSparkConfGoToTheirFields() {
        Reading source = read(apache("""
                sparkConf:
                  spark.kubernetes.container.image: a/b:1
                  spark.kubernetes.authenticate.driver.serviceAccountName: runner
                  spark.kubernetes.driver.master: local[2]
                """));

        JsonNode manifest = tree(Converter.convert(source, Format.KUBEFLOW).yaml());

        assertThat(manifest.at("/spec/image").asText()).isEqualTo("a/b:1");
        assertThat(manifest.at("/spec/driver")).isEqualTo(tree("""
                serviceAccount: runner
                kubernetesMaster: local[2]
                template: {spec: {containers: [{name: spark-kubernetes-driver, securityContext: {allowPrivilegeEscalation: false}}]}}
                """));
        assertThat(manifest.at("/spec/sparkConf/spark.authenticate").asText()).isEqualTo("true");
        assertThat(manifest.at("/spec/executor/instances").asInt()).isEqualTo(2);
        assertThat(manifest.get("metadata").has("namespace")).isFalse();
        assertThat(converted(source, Format.KUBEFLOW).spec().policy())
                .isEqualTo(source.spec().policy());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kubeflow.yaml | APACHE   | driver Services, batchScheduler, retries
            apache.yaml   | KUBEFLOW | pod templates, configMapSpecs, driver Services, retries, instanceConfig
            watsonx.json  | KUBEFLOW | retries, spark.app.name
            watsonx.json  | APACHE   | retries
            """)
    void whatTheTargetCannotSayIsListedAndTheRestStillRuns(String name, Format target, String lost) {
        Reading source = read(fixture(name));

        Converter.Conversion conversion = Converter.convert(source, target);

        assertThat(conversion.losses())
                .map(loss -> loss.substring(0, loss.indexOf(':')))
                .containsExactly(lost.split(", "));
        Reading result = read(conversion.yaml());
        Map<String, String> settings =
                new HashMap<>(source.spec().workload().follows().defaults());
        settings.putAll(source.spec().workload().conf());
        assertThat(result.statedSpec().workload().conf()).isEqualTo(settings);
        assertThat(result.idempotencyKey()).isEqualTo(source.idempotencyKey());
    }

    @Test
    void argumentsThatWereTakenAsTypedStaySo() {
        Reading source = read("application_details: {application: /a.py, arguments: ['$(DAY)']}");

        assertThat(converted(source, Format.KUBEFLOW).spec().workload().arguments())
                .containsExactly("$$(DAY)");
    }

    @Test
    void aVariableThatReliesOnComingLastIsALoss() {
        assertThat(Converter.convert(read(kubeflow("driver: {env: [{name: SPARK_USER, value: me}]}")), Format.APACHE)
                        .losses())
                .singleElement(STRING)
                .startsWith("driver.env: ");
    }
}
