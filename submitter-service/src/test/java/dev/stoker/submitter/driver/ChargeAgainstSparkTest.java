package dev.stoker.submitter.driver;

import static dev.stoker.submitter.testing.Workloads.INSTALLATION;
import static dev.stoker.submitter.testing.Workloads.PI;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.Format;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Workload;
import dev.stoker.spec.sizing.Charge;
import dev.stoker.spec.sizing.PodRequests;
import dev.stoker.spec.sizing.SparkDefaults;
import dev.stoker.submitter.testing.Workloads;
import dev.stoker.testing.Prerequisites;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** gc works out a charge without Spark. It must equal what the pods request that Spark's own code builds. */
class ChargeAgainstSparkTest {
    /** For each format. {@code -Dcharge.seeds=2000} takes half a minute. */
    private static final int SEEDS = Integer.getInteger("charge.seeds", 150);

    private static final ManifestReader READER = new ManifestReader(ReaderSettings.DEFAULT);

    @ParameterizedTest
    @EnumSource
    void theChargeIsWhatSparksPodsRequestWhereverAndHoweverSizesAreWritten(Format format) {
        for (int seed = 0; seed < SEEDS; seed++) {
            SizedManifests.Sample sample = SizedManifests.of(format, seed, PI.namespace());
            String description = "seed %d: %s with %s"
                    .formatted(seed, sample.manifest(), sample.defaults().of(PI.namespace()));

            assertCharged(description, Workloads.read(sample.manifest(), null), sample.defaults());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"kubeflow", "apache"})
    void soItIsForEveryExampleOfAnOperator(String folder) throws Exception {
        List<Path> samples;
        try (Stream<Path> files = Files.list(Prerequisites.here().sample("samples/" + folder))) {
            samples = files.filter(file -> file.toString().endsWith(".yaml")).toList();
        }

        assertThat(samples).isNotEmpty().allSatisfy(sample -> {
            Workload workload = READER.read(Files.readAllBytes(sample), new ReadOptions(null, Map.of(), null, ""))
                    .spec()
                    .workload();
            assertCharged(sample.toString(), workload, SparkDefaults.NONE);
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "spark.dynamicAllocation.enabled: '${spark.yes}', spark.dynamicAllocation.maxExecutors: 9",
                "spark.dynamicAllocation.enabled: '${spark.no}', spark.dynamicAllocation.maxExecutors: 1",
                "spark.memory.offHeap.enabled: '${spark.yes}', spark.memory.offHeap.size: 8g",
                "spark.unsafe.offHeap: '${spark.yes}', spark.memory.offHeap.size: 8g"
            })
    void aSwitchBehindAReferenceIsChargedAsTheLargerOutcome(String settings) {
        Workload workload = Workloads.kubeflow(
                "sparkConf: {spark.yes: 'true', spark.no: 'false', spark.executor.instances: 3, " + settings + "}");

        assertCharged(settings, workload, SparkDefaults.NONE);
    }

    private static void assertCharged(String description, Workload workload, SparkDefaults defaults) {
        Built built = new Built(
                new DriverFactory(new DriverDefaults(INSTALLATION, defaults, null, null)).build(PI, workload));
        Charge driver = requests(built.pod());
        SparkExecutors executors = new SparkExecutors(built);
        Charge executor = executors.count() == 0 ? new Charge(0, 0) : requests(executors.pod());
        Map<String, String> settings = defaults.of(PI.namespace());

        assertThat(Charge.of(withoutExecutors(workload), settings))
                .as("the driver of %s", description)
                .isEqualTo(driver);
        assertThat(Charge.of(workload, settings))
                .as("the driver and %d executors of %s", executors.count(), description)
                .isEqualTo(new Charge(
                        driver.cpuMillis() + executors.count() * executor.cpuMillis(),
                        Math.min(Charge.MAX, driver.memoryBytes() + executors.count() * executor.memoryBytes())));
    }

    private static Workload withoutExecutors(Workload workload) {
        Map<String, String> conf = new HashMap<>(workload.conf());
        conf.put("spark.kubernetes.driver.master", "local");
        return workload.withConf(conf);
    }

    private static Charge requests(JsonNode pod) {
        Map<String, BigDecimal> requests = PodRequests.of(pod.path("spec"));
        return new Charge(
                requests.get(PodRequests.CPU).movePointRight(3).longValueExact(),
                requests.get(PodRequests.MEMORY).longValueExact());
    }
}
