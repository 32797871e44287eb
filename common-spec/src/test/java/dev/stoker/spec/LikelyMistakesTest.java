package dev.stoker.spec;

import static dev.stoker.spec.Manifests.apache;
import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.refusal;
import static dev.stoker.spec.Manifests.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is accepted as written, and is hardly ever meant. */
class LikelyMistakesTest {

    private static String manifest(String format, String fields) {
        return switch (format) {
            case "kubeflow" -> kubeflow(fields);
            case "apache" -> apache(fields);
            default -> "application_details:\n  application: /a.py\n\n\n\n\n  " + fields;
        };
    }

    @ParameterizedTest(name = "{1}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            kubeflow | arguments: ['/out/day=${DAY}']                   | spec.arguments[0]: ${DAY} is not filled in, and stays as typed: give the placeholder a value with var.DAY or --set DAY=…
            kubeflow | arguments: ['${run.date}']                       | spec.arguments[0]: ${run.date} is not filled in
            kubeflow | driver: {env: [{name: A, value: '${day}'}]}      | spec.driver.env[0].value: ${day} is not filled in
            apache   | sparkConf: {spark.out: '${spark.root}/${DAY}'}   | spec.sparkConf[spark.out]: ${DAY} is not filled in
            watsonx  | arguments: ['${DAY}-${DAY}']                     | application_details.arguments[0]: ${DAY} is not filled in
            apache   | sparkConf: {spark.executor.instanses: 1}         | spec.sparkConf[spark.executor.instanses]: is passed on, but is no setting of Spark's; did you mean spark.executor.instances?
            watsonx  | conf: {spark.executors.memory: 1g}               | application_details.conf[spark.executors.memory]: is passed on
            kubeflow | sparkConf: {spark.driver.memoryoverhead: 1g}     | spec.sparkConf[spark.driver.memoryoverhead]: is passed on
            kubeflow | driver: {memory: 1m}                             | spec.driver.memory: 1m is too little
            kubeflow | executor: {memory: 449Mi}                        | spec.executor.memory: 449m is too little
            kubeflow | sparkConf: {spark.executor.memory: 0.25g}        | spec.sparkConf[spark.executor.memory]: 256m is too little
            apache   | sparkConf: {spark.driver.memory: 464m}           | spec.sparkConf[spark.driver.memory]: 464m is too little
            watsonx  | conf: {spark.driver.memory: 4096k}               | application_details.conf[spark.driver.memory]: 4096k is too little
            kubeflow | driver: {sidecars: [{name: s, image: a, resources: {limits: {cpu: 500m, memory: 512m}}}]} | spec.driver.sidecars[0].resources.limits.memory: Kubernetes reads 512m as thousandths of a byte: write 512Mi
            apache   | driverSpec: {podTemplateSpec: {spec: {volumes: [{name: v, emptyDir: {sizeLimit: 64m}}]}}} | spec.driverSpec.podTemplateSpec.spec.volumes[0].emptyDir.sizeLimit: Kubernetes reads 64m
            apache   | configMapSpecs: [{name: c, data: {spark-defaults.conf: spark.a 1}}] | spec.configMapSpecs[0].data[spark-defaults.conf]: is not read by Spark
            """)
    void eachIsAWarningWithItsLine(String format, String fields, String expected) {
        assertThat(read(manifest(format, fields)).warnings()).singleElement().satisfies(warning -> {
            assertThat(warning.describe()).startsWith(expected);
            assertThat(warning.line()).isEqualTo(7);
        });
    }

    @ParameterizedTest(name = "{1}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            kubeflow | sparkConf: {spark.a: '${env:HOME} ${system:a} ${spark.app.name}'}
            kubeflow | hadoopConf: {hadoop.tmp.dir: '/tmp/${user.name}'}
            kubeflow | arguments: ['$(DAY)', '$DAY', '${1}', '${spark.app.id}', '${DAY:-today}']
            kubeflow | driver: {initContainers: [{name: i, image: a, command: [sh, -c], args: ['cd ${HOME}']}]}
            kubeflow | driver: {lifecycle: {preStop: {exec: {command: [sh, -c, 'kill ${PID}']}}}}
            kubeflow | driver: {annotations: {a.io/snippet: '${host}'}}
            kubeflow | monitoring: {exposeDriverMetrics: true, prometheus: {jmxExporterJar: /a.jar, configuration: 'name: ${app}'}}
            apache   | configMapSpecs: [{name: c, data: {run.sh: 'cd ${HOME}'}}]
            kubeflow | executor: {configMaps: [{name: c, path: /etc/c}], envVars: {SPARK_CONF_DIR: /etc/c}}
            apache   | sparkConf: {spark.executor.port: 1, spark.dynamicAllocation.minExecutors: 1, spark.my.own: a}
            kubeflow | driver: {memory: 465m, memoryOverhead: 100m}
            apache   | sparkConf: {spark.driver.memory: 256m, spark.testing.reservedMemory: 0}
            kubeflow | driver: {sidecars: [{name: s, image: a, resources: {limits: {memory: 1181116006400m}}}]}
            """)
    void whatIsMeantGetsNoWarning(String format, String fields) {
        assertThat(warnings(manifest(format, fields))).isEmpty();
    }

    @Test
    void aHeapThatIsOverriddenIsNotTooLittle() {
        assertThat(warnings(kubeflow("sparkConf: {spark.driver.memory: 1m}\ndriver: {memory: 1g}")))
                .singleElement(STRING)
                .contains("goes first");
    }

    @Test
    void aVariableCanFillAPlaceholderWithItself() {
        ReadOptions options = new ReadOptions(null, Map.of("DAY", "${DAY}"), null, "");

        assertThat(read(kubeflow("arguments: ['${DAY}']"), options).warnings()).isEmpty();
    }

    @Test
    void aPartOfASecretIsNotQuoted() {
        String fields = "arguments: [--password, 'a${hunter}2']\nsparkConf: {spark.db.password: 'a${hunter}2'}";

        assertThat(warnings(kubeflow(fields))).hasSize(2).allSatisfy(warning -> assertThat(warning)
                .contains("is not filled in")
                .doesNotContain("hunter"));
    }

    @Test
    void aPlaceholderThatCausesAFaultIsToldOnce() {
        InvalidManifestException refusal = refusal(kubeflow("arguments: ['${DAY}']\ndriver: {memory: '${HEAP}'}"));

        assertThat(refusal.faults()).extracting(Fault::field).containsExactly("spec.driver.memory");
        assertThat(refusal.warnings()).extracting(Fault::field).containsExactly("spec.arguments[0]");
    }
}
