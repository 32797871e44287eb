package dev.stoker.spec.apache;

import static dev.stoker.spec.Manifests.apache;
import static dev.stoker.spec.Manifests.faults;
import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.resource;
import static dev.stoker.spec.Manifests.tree;
import static dev.stoker.spec.Manifests.workload;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Exposure;
import dev.stoker.spec.ExtraConfigMap;
import dev.stoker.spec.Format;
import dev.stoker.spec.Policy;
import dev.stoker.spec.Retries;
import dev.stoker.spec.Workload;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApacheFormatTest {
    private static final String V1 = "spark.apache.org/v1";

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {mainClass: a.B, jars: '/a.jar, /b.jar'}          | JVM    | a.B | local:///a.jar | spark.jars | local:///b.jar
            {mainClass: a.B}                                  | JVM    | a.B |                | spark.jars |
            {pyFiles: '/a.py,/b.zip'}                         | PYTHON |     | local:///a.py  | spark.submit.pyFiles | local:///b.zip
            {mainClass: org.apache.spark.deploy.PythonRunner, pyFiles: /a.py} | PYTHON | | local:///a.py | spark.submit.pyFiles |
            {pyFiles: /a.py, jars: /b.jar}                    | PYTHON |     | local:///a.py  | spark.jars | local:///b.jar
            {sparkRFiles: /a.R, files: /b.csv}                | R      |     | local:///a.R   | spark.files | local:///b.csv
            {mainApplicationFile: /a.py, pyFiles: /b.py}      | PYTHON |     | local:///a.py  | spark.submit.pyFiles | local:///b.py
            {mainClass: a.B, jars: /a.jar, mainApplicationFile: /a.py} | JVM | a.B | local:///a.jar | spark.jars |
            """)
    void theFirstFileRunsAndTheOthersAreDependencies(
            String spec, Workload.Language language, String mainClass, String file, String key, String others) {
        Workload workload = workload(resource(V1, spec));

        assertThat(workload.language()).isEqualTo(language);
        assertThat(workload.mainClass()).isEqualTo(mainClass);
        assertThat(workload.mainFile()).isEqualTo(file);
        assertThat(workload.conf().get(key)).isEqualTo(others);
    }

    @Test
    void aSpecThatNamesNothingToRunIsRefused() {
        assertThat(faults(resource(V1, "driverArgs: [a]")))
                .singleElement(STRING)
                .startsWith("spec.jars: is required");
    }

    @Test
    void theSparkVersionFillsItsMarkInTheImage() {
        String image = "sparkConf: {spark.kubernetes.container.image: 'spark:{{SPARK_VERSION}}-scala'}\n";

        assertThat(workload(apache(image + "runtimeVersions: {sparkVersion: 4.10}"))
                        .conf())
                .containsEntry("spark.kubernetes.container.image", "spark:4.10-scala");
        assertThat(faults(apache(image)))
                .singleElement(STRING)
                .startsWith("spec.runtimeVersions.sparkVersion: is required");
    }

    @Test
    void theOlderShapeIsReadAsKubeflows() {
        String fields = "type: Java\ndriver: {cores: 2}\nrestartPolicy: {type: OnFailure, onFailureRetries: 1}";
        ApplicationSpec older = read(kubeflow(fields).replace("sparkoperator.k8s.io/v1beta2", V1))
                .spec();

        assertThat(older.format()).isEqualTo(Format.APACHE);
        assertThat(older.runsLike(read(kubeflow(fields)).spec())).isTrue();
    }

    @Test
    void theSparkContainerIsTheOneThatASettingNamesOrElseTheFirst() {
        String template = "driverSpec: {podTemplateSpec: {spec: {containers: [{name: one}, {name: two}]}}}\n";
        String named = "sparkConf: {spark.kubernetes.driver.podTemplateContainerName: two}";

        assertThat(workload(apache(template)).driver().container()).isEqualTo("one");
        assertThat(workload(apache(template + named)).driver().container()).isEqualTo("two");
    }

    @Test
    void withoutTolerationsApachesDefaultsHold() {
        assertThat(read(apache("")).spec().policy())
                .isEqualTo(new Policy(
                        Policy.Restart.NEVER,
                        Retries.Spaced.NONE,
                        null,
                        new Policy.Deadlines(300_000L, 300_000L, null, null, null),
                        new Policy.Retention(Policy.Retain.NEVER, null, null),
                        Policy.Executors.NONE));
    }

    @Test
    void everyTolerationReachesThePolicy() {
        Policy policy = read(apache("""
                applicationTolerations:
                  restartConfig:
                    restartPolicy: OnInfrastructureFailure
                    maxRestartAttempts: 9223372036854775807
                    restartBackoffMillis: 1
                    restartCounterResetMillis: 2
                    maxRestartOnFailure: 3
                    restartBackoffMillisForFailure: 4
                    maxRestartOnSchedulingFailure: 5
                    restartBackoffMillisForSchedulingFailure: 6
                  applicationTimeoutConfig:
                    driverStartTimeoutMillis: -1
                    driverReadyTimeoutMillis: 7
                    executorStartTimeoutMillis: 8
                    forceTerminationGracePeriodMillis: 9
                  instanceConfig: {initExecutors: 2, minExecutors: 1, maxExecutors: 3}
                  resourceRetainPolicy: onFailure
                  resourceRetainDurationMillis: 10
                  ttlAfterStopMillis: -1
                """)).spec().policy();

        assertThat(policy)
                .isEqualTo(new Policy(
                        Policy.Restart.ON_INFRASTRUCTURE_FAILURE,
                        new Retries.Constant(Long.MAX_VALUE, 1, 2L, 3L, 4L, 5L, 6L),
                        null,
                        new Policy.Deadlines(0L, 7L, 8L, null, 9L),
                        new Policy.Retention(Policy.Retain.ON_FAILURE, 10L, null, true, false),
                        new Policy.Executors(2, 1, 3)));
    }

    @Test
    void aTimeTooLongToAddToADateIsCut() {
        Policy policy = read(apache("applicationTolerations: {ttlAfterStopMillis: 9223372036854775807}"))
                .spec()
                .policy();

        assertThat(policy.retention().ttlMillis())
                .isEqualTo(Duration.ofDays(36_500).toMillis());
    }

    @Test
    void configMapsAndRoutesAreKeptAsWritten() {
        Workload workload = workload(apache("""
                configMapSpecs: [{name: c, labels: {a: b}, data: {n: 1.0}}]
                driverGrpcRouteList:
                  - serviceMetadata: {name: connect}
                    serviceSpec: {ports: [{port: 15002}]}
                    grpcRouteMetadata: {name: route}
                    grpcRouteSpec: {parentRefs: [{name: edge}]}
                """));

        assertThat(workload.configMaps())
                .containsExactly(new ExtraConfigMap("c", Map.of("a", "b"), Map.of(), Map.of("n", "1.0")));
        assertThat(workload.exposures())
                .containsExactly(new Exposure(
                        false,
                        tree("{metadata: {name: connect}, spec: {ports: [{port: 15002}]}}"),
                        tree("{kind: GRPCRoute, metadata: {name: route}, spec: {parentRefs: [{name: edge}]}}"),
                        null));
    }

    @ParameterizedTest(name = "{1}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            deploymentMode: ClientMode                                  | spec.deploymentMode: client mode is not supported
            driverHttpRouteList: [{serviceSpec: {ports: [{port: 1}]}}]  | spec.driverHttpRouteList[0].httpRouteSpec.parentRefs: is required
            configMapSpecs: [{name: c}, {name: c}]                      | spec.configMapSpecs[1].name: expected a name that no other
            driverServiceIngressList: [{serviceMetadata: {namespace: theirs}, serviceSpec: {ports: [{port: 1}]}}] | spec.driverServiceIngressList[0].serviceMetadata.namespace: must be
            """)
    void aWrongValueIsRefusedWithItsField(String field, String fault) {
        assertThat(faults(apache(field))).singleElement(STRING).startsWith(fault);
    }
}
