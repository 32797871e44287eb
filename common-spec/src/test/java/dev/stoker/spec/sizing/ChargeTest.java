package dev.stoker.spec.sizing;

import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.tree;
import static dev.stoker.spec.Manifests.workload;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.spec.Conventions;
import dev.stoker.spec.PodShape;
import dev.stoker.spec.Workload;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The submitter's ChargeAgainstSparkTest compares the sizes with Spark's. These are the rules that Spark cannot confirm. */
class ChargeTest {
    private static final long MIB = 1 << 20;

    /** 1 GiB of heap and the least overhead. */
    private static final long POD = 1408 * MIB;

    private static final Workload PLAIN = workload(kubeflow(""))
            .withConf(Map.of())
            .withLanguage(Workload.Language.JVM)
            .withSparkVersion("4.0.1");

    /** Past the manifest reader, as a default or an older release's stored spec would be. */
    private static Workload with(String settings) {
        Map<String, String> conf = new HashMap<>();
        tree("{" + settings + "}").forEachEntry((key, value) -> conf.put(key, value.asText()));
        return PLAIN.withConf(conf);
    }

    private static PodShape pod(String spec) {
        return new PodShape(tree("{spec: {" + spec + "}}"), "spark", null);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ""                                                                                                         | 2
            spark.executor.instances: 0                                                                                | 0
            spark.executor.instances: 5, spark.dynamicAllocation.maxExecutors: 9                                       | 5
            spark.dynamicAllocation.enabled: true, spark.dynamicAllocation.maxExecutors: 9                             | 9
            spark.dynamicAllocation.enabled: true, spark.dynamicAllocation.minExecutors: 3                             | 3
            spark.dynamicAllocation.enabled: true                                                                      | 0
            spark.streaming.dynamicAllocation.enabled: true, spark.streaming.dynamicAllocation.maxExecutors: 6         | 6
            spark.kubernetes.driver.master: 'local[*]', spark.executor.instances: 5                                    | 0
            spark.master: local, spark.executor.memory: unreadable                                                     | 0
            spark.master: 'spark://standalone:7077'                                                                    | 0
            spark.kubernetes.driver.master: '${spark.other}', spark.other: local                                       | 2
            """)
    void theDriverIsChargedWithItsExecutors(String settings, int executors) {
        assertThat(Charge.of(with(settings), Map.of()))
                .isEqualTo(new Charge(1000L * (1 + executors), POD * (1 + executors)));
    }

    @Test
    void theManifestOverridesTheNamespaceWhichOverridesTheInstallationAndTheFormat() {
        Workload workload = with("spark.executor.instances: 1")
                .withConventions(new Conventions(
                        false, false, Map.of("spark.driver.cores", "9", "spark.driver.memoryOverhead", "1g")));
        SparkDefaults defaults = new SparkDefaults(
                Map.of("spark.driver.cores", "2", "spark.executor.cores", "3"),
                Map.of("etl", Map.of("spark.executor.cores", "5", "spark.executor.instances", "7")));

        assertThat(Charge.of(workload, defaults.of("etl"))).isEqualTo(new Charge(7000, 2048 * MIB + POD));
        assertThat(Charge.of(workload, defaults.of("other")).cpuMillis()).isEqualTo(5000);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            containers: [{name: spark, resources: {requests: {cpu: 7}}}]                                                          | 1000
            containers: [{name: a, resources: {requests: {cpu: 100m}, limits: {cpu: 2}}}, {name: b, resources: {limits: {cpu: 3}}}] | 4100
            containers: [{name: a, resources: {requests: {cpu: 100u}}}, {name: b, resources: {requests: {cpu: 100u}}}]            | 1002
            initContainers: [{resources: {requests: {cpu: 500m}}}]                                                                | 1000
            initContainers: [{resources: {requests: {cpu: 4}}}, {resources: {requests: {cpu: 3}}}]                                | 4000
            initContainers: [{restartPolicy: Always, resources: {requests: {cpu: 2}}}, {resources: {requests: {cpu: 4}}}]         | 6000
            initContainers: [{resources: {requests: {cpu: 4}}}, {restartPolicy: Always, resources: {requests: {cpu: 2}}}]         | 4000
            initContainers: [{restartPolicy: Always, resources: {requests: {cpu: 2}}}]                                            | 3000
            resources: {requests: {cpu: 8}}, overhead: {cpu: 250m}                                                                | 8250
            """)
    void aTemplateCountsByKubernetesRule(String spec, long cpuMillis) {
        Workload workload = with("spark.executor.instances: 3");

        assertThat(Charge.of(workload.withDriver(pod(spec)), Map.of()).cpuMillis())
                .isEqualTo(cpuMillis + 3000);
        assertThat(Charge.of(workload.withExecutor(pod(spec)), Map.of()).cpuMillis())
                .isEqualTo(1000 + 3 * cpuMillis);
    }

    @Test
    void aLowerMinimumOverheadCountsOnlyWhereTheExecutorsSparkKnowsIt() {
        Workload workload = with("spark.executor.instances: 1, spark.executor.minMemoryOverhead: 200m");

        assertThat(Charge.of(workload, Map.of()).memoryBytes()).isEqualTo(POD + 1224 * MIB);
        assertThat(Charge.of(workload.withSparkVersion("3.5.7"), Map.of()).memoryBytes())
                .isEqualTo(2 * POD);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            spark.yarn.executor.memoryOverhead: '${spark.big}', spark.big: 90g       | spark.yarn.executor.memoryOverhead: expected a size
            spark.memory.offHeap.enabled: true, spark.memory.offHeap.size: '${env:X}' | spark.memory.offHeap.size: expected a size
            spark.yarn.driver.memoryOverhead: -900m                                  | spark.yarn.driver.memoryOverhead: expected a size
            spark.executor.instances: -1                                             | spark.executor.instances: expected a whole number
            spark.executor.memoryOverheadFactor: NaN                                 | spark.executor.memoryOverheadFactor: expected a fraction
            spark.kubernetes.driver.request.cores: '1e999999999'                     | spark.kubernetes.driver.request.cores: expected a quantity
            spark.kubernetes.driver.request.cores: '1.2.3'                           | spark.kubernetes.driver.request.cores: expected a quantity
            spark.driver.extraJavaOptions: -Da=b -Dspark.executor.instances=90       | spark.driver.extraJavaOptions sizes the executors: set spark.executor.instances
            spark.kubernetes.driverEnv.JAVA_TOOL_OPTIONS: -Dspark.executor.cores=9   | the driver's variable JAVA_TOOL_OPTIONS sizes the executors
            spark.kubernetes.driverEnv.SPARK_EXECUTOR_MEMORY: 90g                    | the driver's variable SPARK_EXECUTOR_MEMORY sizes the executors: set spark.executor.memory
            """)
    void aSizeThatCannotBeReadIsNeverChargedAsASmallOne(String settings, String reason) {
        assertThat(Charge.of(with(settings), Map.of())).isEqualTo(Charge.UNKNOWN);
        assertThat(Charge.whyUnknown(with(settings), Map.of())).get().asString().startsWith(reason);
    }

    @Test
    void theDriversEnvironmentMattersOnlyForASettingThatItWasNotGiven() {
        Workload workload = PLAIN.withDriver(
                pod("containers: [{name: spark, env: [{name: SPARK_EXECUTOR_CORES, valueFrom: {secretKeyRef: {}}}]}]"));
        Map<String, String> defaults = Map.of(
                "spark.executor.cores", "1",
                "spark.driver.extraJavaOptions", "-Dspark.executor.cores=9 -Dspark.driver.memory=9g -Dspark.ui.port=1");

        assertThat(Charge.of(workload, Map.of())).isEqualTo(Charge.UNKNOWN);
        assertThat(Charge.of(workload, defaults)).isEqualTo(new Charge(3000, 3 * POD));
        assertThat(Charge.whyUnknown(workload, defaults)).isEmpty();
    }

    @Test
    void fortyThousandOfTheLargestChargesCanBeAddedUp() {
        Charge huge = Charge.of(
                with(
                        "spark.executor.instances: 2147483647, spark.executor.cores: 2147483647,"
                                + " spark.executor.memory: 99999999999999999999p, spark.executor.memoryOverheadFactor: '1e300'"),
                Map.of());

        assertThat(huge).isEqualTo(new Charge(Charge.MAX, Charge.MAX));
        assertThat(Math.multiplyExact(huge.memoryBytes(), 40_000)).isPositive();
    }

    @Test
    void printedDefaultsShowNoValue() {
        Map<String, String> secret = Map.of("spark.db.password", "hunter22");

        assertThat(new SparkDefaults(secret, Map.of("etl", secret)).toString()).doesNotContain("hunter22");
    }
}
