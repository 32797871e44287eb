package dev.stoker.spec.watsonx;

import static dev.stoker.spec.Manifests.OPTIONS;
import static dev.stoker.spec.Manifests.fixture;
import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.refusal;
import static dev.stoker.spec.Manifests.workload;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.spec.Fault;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.Policy;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Retries;
import dev.stoker.spec.Workload;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WatsonxFormatTest {
    private static final String IMAGE = "spark.kubernetes.container.image";

    private static String payload(String details, String rest) {
        return "{\"application_details\": {\"application\": \"/a.py\"" + details + "}" + rest + "}";
    }

    @Test
    void aPayloadBecomesSettingsForBothRoles() {
        Reading reading = read(fixture("watsonx.json"));
        Workload workload = reading.spec().workload();

        assertThat(workload.language()).isEqualTo(Workload.Language.PYTHON);
        assertThat(workload.mainFile()).isEqualTo("local:///mnts/stock/count.py");
        String volume = "spark.kubernetes.executor.volumes.persistentVolumeClaim.volume-1.";
        assertThat(workload.conf())
                .containsEntry("spark.app.name", "Stock count")
                .containsEntry("spark.executor.instances", "3")
                .containsEntry("spark.executor.memory", "4g")
                .containsEntry("spark.executorEnv.REGION", "north")
                .containsEntry("spark.kubernetes.driverEnv.REGION", "north")
                .containsEntry("spark.jars.packages", "com.example:units:1.0,com.example:sites:2.0")
                .containsEntry(volume + "options.claimName", "stock-files")
                .containsEntry(volume + "mount.path", "/mnts/stock")
                .containsEntry(volume + "mount.subPath", "jobs")
                .containsEntry(volume + "mount.readOnly", "true");
        assertThat(reading.idempotencyKey()).isEqualTo("stock-count-7");
        assertThat(reading.warnings()).isEmpty();
    }

    @Test
    void numbersSentAsStringsMakeThePolicy() {
        Policy policy = read(fixture("watsonx.json")).spec().policy();

        assertThat(policy.restart()).isEqualTo(Policy.Restart.ON_FAILURE);
        assertThat(policy.retries()).isEqualTo(new Retries.Spaced(2, 20_000));
        assertThat(policy.deadlines().runMillis()).isEqualTo(900_000);
    }

    @Test
    void withoutMaxRetriesItRunsOnce() {
        assertThat(read(payload("", "")).spec().policy().restart()).isEqualTo(Policy.Restart.NEVER);
    }

    @ParameterizedTest
    @CsvSource({"3.5,spark:3.5,0", "3.5.7,spark:3.5,0", "3.50,spark:any,1", ",spark:any,0"})
    void theServerGivesTheImageForTheVersion(String version, String image, int warnings) throws Exception {
        ManifestReader reader =
                new ManifestReader(new ReaderSettings("spark:any", Map.of("3.5", "spark:3.5"), Set.of()));

        Reading reading =
                reader.read(payload(", \"spark_version\": " + version, "").getBytes(UTF_8), OPTIONS);

        assertThat(reading.spec().workload().conf()).containsEntry(IMAGE, image);
        assertThat(reading.warnings()).hasSize(warnings);
    }

    @Test
    void autoscalingIsDynamicAllocation() {
        assertThat(workload(payload(", \"conf\": {\"ae.spark.autoscale.enable\": \"true\"}", ""))
                        .conf())
                .containsEntry("spark.dynamicAllocation.enabled", "true")
                .containsEntry("spark.dynamicAllocation.shuffleTracking.enabled", "true");
    }

    @Test
    void theSdksNamesForSettingsCountUnlessThePayloadStatesTheSetting() {
        Reading reading = read(payload("""
                , "name": "Nightly", "conf": {"spark_app_name": "Other", "spark_hive_metastore_use_ssl": "true",
                  "spark_sql_catalog_implementation": "hive", "spark_made_up": "1"}""", ""));

        assertThat(reading.spec().workload().conf())
                .containsEntry("spark.app.name", "Nightly")
                .containsEntry("spark.hive.metastore.use.SSL", "true")
                .containsEntry("spark.sql.catalogImplementation", "hive");
        assertThat(reading.statedSpec().workload().conf()).doesNotContainKey("spark.sql.catalogImplementation");
        assertThat(Fault.describeAll(reading.warnings()))
                .hasSize(2)
                .anyMatch(warning -> warning.matches(".*spark_app_name.*application_details.name .*goes first"))
                .anyMatch(warning -> warning.contains("spark_made_up"));
    }

    @Test
    void anEventLogWithoutAFolderGetsOne() {
        assertThat(workload(payload(", \"conf\": {\"spark.eventLog.enabled\": true}", ""))
                        .conf())
                .containsEntry("spark.kubernetes.driver.volumes.emptyDir.spark-events.mount.path", "/tmp/spark-events");
    }

    @Test
    void whatOnlyWatsonxCanDoIsNamedInWarnings() {
        String manifest = payload(
                ", \"conf\": {\"ae.spark.librarysets\": \"x\"}",
                ", \"init_scripts\": [\"/i.sh\"], \"callback\": {\"url\": \"x\"}, \"type\": \"gluten\"");

        assertThat(read(manifest).warnings())
                .extracting(Fault::field)
                .containsExactlyInAnyOrder(
                        "application_details.conf[ae.spark.librarysets]", "init_scripts", "callback", "type");
    }

    @Test
    void wrongValuesAreRefusedWithTheirFields() {
        String manifest = """
                {"application_details": {}, "max_retries": "often", "idempotency_key": "%s",
                 "volumes": [{"name": "a::No Claim"}]}""".formatted("k".repeat(65));

        assertThat(refusal(manifest).faults())
                .extracting(Fault::field)
                .containsExactlyInAnyOrder(
                        "application_details.application",
                        "max_retries",
                        "idempotency_key",
                        "volumes[0].name",
                        "volumes[0].mount_path");
    }

    @ParameterizedTest
    @CsvSource({
        "3.4,,4.0.1,1",
        "4.0,,4.0,0",
        "3,,3,0",
        "3.3,,3.5.7,1",
        "3.5,team/etl:7,,1",
        "3.5,apache/spark:4.1.1,4.1.1,1",
        "3.5,team/etl:3.5.7-2,3.5,0"
    })
    void theSpecHasTheVersionThatRunsAndNotTheOneThatWasAskedFor(
            String asked, String image, String running, int warnings) throws Exception {
        ManifestReader reader = new ManifestReader(new ReaderSettings(
                "apache/spark:4.0.1", Map.of("3", "spark:3.5.7", "3.4", "apache/spark:4.0.1"), Set.of()));
        String conf = image == null ? "" : ", \"conf\": {\"" + IMAGE + "\": \"" + image + "\"}";

        Reading reading = reader.read(
                payload(", \"spark_version\": \"" + asked + "\"" + conf, "").getBytes(UTF_8), OPTIONS);

        assertThat(reading.spec().workload().sparkVersion()).isEqualTo(running);
        assertThat(reading.warnings()).hasSize(warnings);
    }
}
