package dev.stoker.spec.kubeflow;

import static dev.stoker.spec.Manifests.faults;
import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.refusal;
import static dev.stoker.spec.Manifests.warnings;
import static dev.stoker.spec.Manifests.workload;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.Policy;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Retries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KubeflowSettingsTest {

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            image: a/b:1                                    | spark.kubernetes.container.image | a/b:1
            imagePullPolicy: ifnotpresent                   | spark.kubernetes.container.image.pullPolicy | IfNotPresent
            imagePullSecrets: [one, two]                    | spark.kubernetes.container.image.pullSecrets | one,two
            sparkConf: {spark.a: 3.10}                      | spark.a | 3.10
            hadoopConf: {fs.defaultFS: 'hdfs://nn'}         | spark.hadoop.fs.defaultFS | hdfs://nn
            nodeSelector: {disk: ssd}                       | spark.kubernetes.node.selector.disk | ssd
            pythonVersion: 3                                | spark.kubernetes.pyspark.pythonVersion | 3
            memoryOverheadFactor: 0.20                      | spark.kubernetes.memoryOverheadFactor | 0.20
            deps: {jars: [/a b.jar, 's3a://b/c.jar']}       | spark.jars | local:///a%20b.jar,s3a://b/c.jar
            deps: {files: ['file:///etc/a.csv']}            | spark.files | local:///etc/a.csv
            deps: {jars: ['/lib/*.jar', //a.jar]}           | spark.jars | /lib/*.jar,local:///a.jar
            deps: {pyFiles: ['gs://b/lib.zip']}             | spark.submit.pyFiles | gs://b/lib.zip
            deps: {archives: ['/env.tgz#env']}              | spark.archives | local:///env.tgz#env
            deps: {packages: ['g:a:1', 'g:b:2']}            | spark.jars.packages | g:a:1,g:b:2
            deps: {excludePackages: ['g:c']}                | spark.jars.excludes | g:c
            deps: {repositories: ['https://r.example']}     | spark.jars.repositories | https://r.example
            dynamicAllocation: {enabled: yes}               | spark.dynamicAllocation.enabled | true
            dynamicAllocation: {enabled: true}              | spark.dynamicAllocation.shuffleTracking.enabled | true
            dynamicAllocation: {enabled: true, shuffleTrackingEnabled: false} | spark.dynamicAllocation.shuffleTracking.enabled | false
            dynamicAllocation: {enabled: true, minExecutors: 0}               | spark.dynamicAllocation.minExecutors | 0
            dynamicAllocation: {enabled: true, shuffleTrackingTimeout: 900}   | spark.dynamicAllocation.shuffleTracking.timeout | 900ms
            hadoopConfigMap: hdfs                           | spark.kubernetes.driverEnv.HADOOP_CONF_DIR | /etc/hadoop/conf
            labels: {dag_id: nightly}                       | spark.kubernetes.executor.label.dag_id | nightly
            driver: {cores: '2'}                            | spark.driver.cores | 2
            driver: {coreRequest: 500m}                     | spark.kubernetes.driver.request.cores | 500m
            executor: {coreLimit: 1.5}                      | spark.kubernetes.executor.limit.cores | 1.5
            driver: {memory: 2Gi}                           | spark.driver.memory | 2g
            driver: {memory: 2G}                            | spark.driver.memory | 2g
            driver: {memory: 1.5g}                          | spark.driver.memory | 1536m
            executor: {memoryOverhead: 512MB}               | spark.executor.memoryOverhead | 512m
            executor: {image: a/c:2}                        | spark.kubernetes.executor.container.image | a/c:2
            executor: {javaOptions: -Da=b}                  | spark.executor.extraJavaOptions | -Da=b
            driver: {serviceAccount: runner}                | spark.kubernetes.authenticate.driver.serviceAccountName | runner
            driver: {labels: {version: 3.10}}               | spark.kubernetes.driver.label.version | 3.10
            executor: {annotations: {a.io/b: c d}}          | spark.kubernetes.executor.annotation.a.io/b | c d
            driver: {envVars: {A: true}}                    | spark.kubernetes.driverEnv.A | true
            executor: {envSecretKeyRefs: {A: {name: s, key: k}}} | spark.kubernetes.executor.secretKeyRef.A | s:k
            driver: {secrets: [{name: s, path: /s, secretType: Generic}]}           | spark.kubernetes.driver.secrets.s | /s
            driver: {secrets: [{name: s, path: /s, secretType: GCPServiceAccount}]} | spark.kubernetes.driverEnv.GOOGLE_APPLICATION_CREDENTIALS | /s/key.json
            executor: {secrets: [{name: s, path: /s/, secretType: HadoopDelegationToken}]} | spark.executorEnv.HADOOP_TOKEN_FILE_LOCATION | /s/hadoop.token
            driver: {kubernetesMaster: 'local[2]'}          | spark.kubernetes.driver.master | local[2]
            driver: {serviceLabels: {a: b}}                 | spark.kubernetes.driver.service.label.a | b
            driver: {serviceAnnotations: {a: b}}            | spark.kubernetes.driver.service.annotation.a | b
            executor: {instances: 7}                        | spark.executor.instances | 7
            executor: {}                                    | spark.executor.instances | 1
            executor: {deleteOnTermination: False}          | spark.kubernetes.executor.deleteOnTermination | false
            """)
    void aFieldBecomesItsSparkSetting(String field, String key, String value) {
        Reading reading = read(kubeflow(field));

        assertThat(reading.spec().workload().conf()).containsEntry(key, value);
        assertThat(reading.warnings()).isEmpty();
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            mode: client                          | spec.mode: client mode is not supported
            type: Rust                            | spec.type: expected one of Java, Python, R, Scala, found "Rust"
            driver: {memory: 512}                 | spec.driver.memory: 512 has no unit
            driver: {memory: lots}                | spec.driver.memory: expected a size such as 512m
            driver: {memory: 2g, memoryLimit: 1g} | spec.driver.memoryLimit: expected more than the memory (2g)
            driver: {cores: 0.5}                  | spec.driver.cores: expected a whole number, found "0.5": ask for a part of a CPU with spark.kubernetes.driver.request.cores
            executor: {cores: 500m}               | spec.executor.cores: expected a whole number, found "500m": ask for a part of a CPU with spark.kubernetes.executor.request.cores
            driver: {cores: 0}                    | spec.driver.cores: expected at least 1
            driver: {coreLimit: two}              | spec.driver.coreLimit: expected a CPU quantity
            driver: {podName: Big}                | spec.driver.podName: expected a name
            driver: {labels: {a: b c}}            | spec.driver.labels.a: a label's value
            driver: {env: [{value: b}]}           | spec.driver.env[0].name: is required
            driver: {env: {A: b}}                 | spec.driver.env: expected a list, found a mapping
            driver: {hostNetwork: maybe}          | spec.driver.hostNetwork: expected true or false
            driver: big                           | spec.driver: expected a mapping of fields, found text
            executor: {instances: -1}             | spec.executor.instances: expected at least 0
            executor: {gpu: {name: gpu, quantity: 1}} | spec.executor.gpu.name: expected a resource with its vendor
            pythonVersion: 3.11                   | spec.pythonVersion: expected 3
            arguments: [a, null]                  | spec.arguments[1]: is null
            restartPolicy: {type: Sometimes}      | spec.restartPolicy.type: expected one of
            sparkConf: {spark.executor.memory: 4} | spec.sparkConf[spark.executor.memory]: 4 has no unit
            sparkConf: {spark.kubernetes.namespace: theirs} | spec.sparkConf[spark.kubernetes.namespace]: differs
            """)
    void aWrongValueIsRefusedWithItsField(String field, String fault) {
        assertThat(faults(kubeflow(field))).singleElement(STRING).startsWith(fault);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            driver: {memroy: 1g}                    | spec.driver.memroy: unknown field, ignored; did you mean memory?
            driver: {securityContext: {runAsUsr: 1}}| spec.driver.securityContext.runAsUsr: unknown field, ignored; did you mean runAsUser?
            main_class: a.B                         | spec.main_class: unknown field, ignored; did you mean mainClass?
            sparkConf: {spark.a.password=hunter2}   | spec.sparkConf[spark.a.password=…]: has no value
            deps: {jars: [lib.jar]}                 | spec.deps.jars: is a relative path
            failureRetries: 3                       | spec.failureRetries: has no effect
            type: Python                            | spec.type: has no effect
            sparkConf: {fs.s3a.endpoint: x}         | spec.sparkConf[fs.s3a.endpoint]: has no effect
            driver: {labels: {spark-role: boss}}    | spec.driver.labels.spark-role: has no effect
            driver: {memoryOverhead: 512}           | spec.driver.memoryOverhead: 512 has no unit, and is read as mebibytes
            volumes: [{name: v, emptyDir: {}}]      | spec.volumes[0]: has no effect: no container mounts
            dynamicAllocation: {maxExecutors: 4}    | spec.dynamicAllocation.maxExecutors: has no effect
            restartPolicy: {type: OnFailure}        | spec.restartPolicy: gives no onFailureRetries
            restartPolicy: {onFailureRetries: 2}    | spec.restartPolicy.onFailureRetries: has no effect
            batchSchedulerOptions: {queue: q}       | spec.batchSchedulerOptions.queue: has no effect
            monitoring: {exposeDriverMetrics: true} | spec.monitoring.exposeDriverMetrics: has no effect
            driver: {volumeMounts: [{name: v, mountPath: /v}]} | spec.driver.volumeMounts[0]: has no effect
            """)
    void whatTakesNoEffectIsNamedInAWarning(String field, String warning) {
        assertThat(warnings(kubeflow(field))).singleElement(STRING).startsWith(warning);
    }

    @Test
    void allFaultsComeAtOnceEachWithItsLine() {
        InvalidManifestException refusal = refusal(kubeflow("""
                mode: client
                driver:
                  cores: many
                executor:
                  memory: 8
                """));

        assertThat(refusal.faults())
                .extracting(Fault::field, Fault::line)
                .containsExactly(
                        tuple("spec.mode", 7), tuple("spec.driver.cores", 9), tuple("spec.executor.memory", 11));
        assertThat(refusal.namespace() + "/" + refusal.name()).isEqualTo("default/app");
    }

    @Test
    void aMissingFieldPointsAtItsMisspelling() {
        assertThat(faults(kubeflow("").replace("kind", "knid")))
                .containsExactly("kind: is required; is knid a misspelling of it?");
    }

    @Test
    void aFieldGoesBeforeSparkConfWhichIsToldSo() {
        String manifest = kubeflow("sparkConf: {spark.driver.memory: 1g}\ndriver: {memory: 3g}");

        assertThat(workload(manifest).conf()).containsEntry("spark.driver.memory", "3g");
        assertThat(warnings(manifest)).singleElement(STRING).contains("spec.driver.memory sets the same thing");
    }

    @Test
    void dependenciesAddToThoseInSparkConf() {
        String manifest = kubeflow("sparkConf: {spark.jars: '/x.jar,/y.jar'}\ndeps: {jars: [/y.jar, /z.jar]}");

        assertThat(workload(manifest).conf())
                .containsEntry("spark.jars", "local:///x.jar,local:///y.jar,local:///z.jar");
    }

    @Test
    void dynamicAllocationHasNoDefaultNumberOfExecutors() {
        assertThat(workload(kubeflow("sparkConf: {spark.dynamicAllocation.enabled: true}"))
                        .conf())
                .doesNotContainKey("spark.executor.instances");
    }

    @Test
    void theDriverPodIsNamedByItsFieldOrBySparkConfOrAfterTheApplication() {
        assertThat(workload(kubeflow("driver: {podName: mine}")).podName()).isEqualTo("mine");
        assertThat(workload(kubeflow("sparkConf: {spark.kubernetes.driver.pod.name: conf}"))
                        .podName())
                .isEqualTo("conf");
        assertThat(workload(kubeflow("")).podName()).isEqualTo("app-driver");
    }

    @Test
    void argumentsStayAsTyped() {
        assertThat(workload(kubeflow("arguments: [' a b ', '', $(X), 1.50, 007, yes, 2031-01-02]"))
                        .arguments())
                .containsExactly(" a b ", "", "$(X)", "1.50", "007", "yes", "2031-01-02");
    }

    @Test
    void retriesOfRunsAndOfSubmissionsAreCountedApart() {
        ApplicationSpec spec = read(kubeflow("""
                restartPolicy: {type: onfailure, onFailureRetries: 3, onSubmissionFailureRetries: 4, onFailureRetryInterval: 9}
                timeToLiveSeconds: -5
                suspend: true
                """)).spec();

        assertThat(spec.policy().restart()).isEqualTo(Policy.Restart.ON_FAILURE);
        assertThat(spec.policy().retries()).isEqualTo(new Retries.Linear(3, 9000, 4, 5000));
        assertThat(spec.policy().retention()).isEqualTo(new Policy.Retention(Policy.Retain.ALWAYS, null, 0L));
        assertThat(spec.suspend()).isTrue();
    }

    @Test
    void aSparkConfigMapIsTheConfigurationFolder() {
        assertThat(workload(kubeflow("sparkConfigMap: logging")).conf())
                .containsEntry("spark.executorEnv.SPARK_CONF_DIR", "/etc/spark/conf");
    }
}
