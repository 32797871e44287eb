package dev.stoker.spec.kubeflow;

import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.warnings;
import static dev.stoker.spec.Manifests.workload;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.Reading;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where a kubeflow manifest cannot do what it did, it is told; and what meant "off" still does. */
class DifferencesTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            sparkVersion: 2.4.8; image: a; executor: {env: [{name: A}]} | spec.sparkVersion: Spark 2 reads no pod template
            sparkConf: {spark.decommission.enabled: true}; executor: {lifecycle: {postStart: {exec: {command: [/a]}}, preStop: {exec: {command: [/b]}}}} | spec.executor.lifecycle.postStart: has no effect
            sparkConf: {spark.decommission.enabled: true}; executor: {lifecycle: {preStop: {exec: {command: [sleep, '5']}}}} | spec.executor.lifecycle.preStop: has no effect
            executor: {env: [{name: SPARK_JAVA_OPT_0, value: -Da}]} | spec.executor.env[0]: has no effect
            executor: {env: [{name: A, value: $(SPARK_DRIVER_URL)}]} | spec.executor.env[0].value: $(SPARK_DRIVER_URL) is not filled in
            volumes: [{name: v}]; executor: {volumeMounts: [{name: v, mountPath: /v}], env: [{name: SPARK_LOCAL_DIRS, value: /v/tmp}]} | spec.executor.env[0]: has no effect
            executor: {envVars: {A: one}, env: [{name: A, value: two}]} | spec.executor.envVars.A: has no effect
            hadoopConfigMap: mine; driver: {env: [{name: HADOOP_CONF_DIR, value: /other}]} | spec.driver.env[0]: has no effect
            sparkConfigMap: mine | spec.sparkConfigMap: is mounted for files such as log4j2.properties, but a spark-defaults.conf in it has no effect
            executor: {template: {spec: {hostname: mine}}} | spec.executor.template.spec.hostname: has no effect
            sparkConf: {spark.executor.resource.gpu.amount: 1, spark.executor.resource.gpu.vendor: a.io}; executor: {gpu: {name: a.io/gpu, quantity: 2}} | spec.executor.gpu.quantity: has no effect
            pythonVersion: 2 | spec.pythonVersion: has no effect
            sparkConf: {spark.kubernetes.driver.podTemplateFile: /t.yaml}; driver: {template: {}} | spec.sparkConf[spark.kubernetes.driver.podTemplateFile]: has no effect
            sparkConf: {spark.app.name: Nightly} | spec.sparkConf[spark.app.name]: has no effect
            sparkConf: {spark.master: 'local[2]'} | spec.sparkConf[spark.master]: takes effect
            """)
    void aDifferenceIsAWarningThatNamesTheField(String fields, String warning) {
        assertThat(warnings(kubeflow(fields.replace("; ", "\n"))))
                .singleElement(STRING)
                .startsWith(warning);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            env: [{name: A}]                          | ; it belongs in driver.env or executor.env
            pyFiles: [/a.py]                          | ; it belongs in deps.pyFiles
            driver: {securityContext: {fsGroup: 1}}   | ; it belongs in driver.podSecurityContext.fsGroup
            executor: {podSecurityContext: {privileged: true}} | ; it belongs in executor.securityContext.privileged
            driver: {imagePullSecrets: [a]}           | ; it belongs in spec.imagePullSecrets
            driver: {serviceAccountName: a}           | ; it belongs in driver.serviceAccount
            executor: {instanses: 1}                  | ; did you mean instances?
            executor: {memroy: 1g}                    | ; did you mean memory?
            main_class: a                             | ; did you mean mainClass?
            driver: {resources: {}}                   | ``
            code: a                                   | ``
            driver: {args: [a]}                       | ``
            """)
    void aHintIsRightOrAbsent(String field, String hint) {
        assertThat(warnings(kubeflow(field))).singleElement(STRING).endsWith(": unknown field, ignored" + hint);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "driver: {gpu: {name: '', quantity: 0}}",
                "executor: {tolerations: {}, nodeSelector: [], affinity: '', env: '', labels: '', priorityClassName: '', hostNetwork: false}",
                "{image: '', proxyUser: '', batchScheduler: '', sparkConfigMap: '', volumes: {}, imagePullSecrets: [''], deps: [], arguments: ''}",
                "sparkConf: {spark.executor.instances: '', spark.kubernetes.driver.limit.cores: '', spark.kubernetes.namespace: '', spark.kerberos.keytab: '', spark.kubernetes.file.upload.path: ''}"
            })
    void whatATemplateRendersForOffChangesNothing(String fields) {
        Reading reading = read(kubeflow(
                fields.startsWith("{")
                        ? fields.substring(1, fields.length() - 1).replace(", ", "\n")
                        : fields));

        assertThat(reading.spec()).isEqualTo(read(kubeflow("")).spec());
        assertThat(reading.warnings()).isEmpty();
    }

    @Test
    void aQuantityOfNoGpusSetsNoLimit() {
        assertThat(workload(kubeflow("executor: {gpu: {name: a.io/gpu, quantity: 0}}"))
                        .executor()
                        .template()
                        .toString())
                .doesNotContain("gpu");
    }

    @Test
    void aDynamicAllocationThatIsOffDoesNotLimitTheOneInSparkConf() {
        assertThat(workload(kubeflow("""
                sparkConf: {spark.dynamicAllocation.enabled: true, spark.dynamicAllocation.maxExecutors: 9}
                dynamicAllocation: {enabled: false, minExecutors: 0, maxExecutors: 0}
                """)).conf())
                .containsEntry("spark.dynamicAllocation.enabled", "true")
                .containsEntry("spark.dynamicAllocation.maxExecutors", "9")
                .doesNotContainKey("spark.dynamicAllocation.minExecutors");
    }

    @Test
    void anEmptyFieldReplacesTheTemplatesAndFalseDoesNot() {
        JsonNode pod = workload(kubeflow("""
                driver:
                  podSecurityContext: {}
                  shareProcessNamespace: false
                  template: {spec: {securityContext: {runAsUser: 1}, shareProcessNamespace: true}}
                """)).driver().template().path("spec");

        assertThat(pod.has("securityContext")).isFalse();
        assertThat(pod.path("shareProcessNamespace").asBoolean()).isTrue();
    }
}
