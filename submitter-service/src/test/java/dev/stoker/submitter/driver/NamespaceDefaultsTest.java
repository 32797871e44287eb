package dev.stoker.submitter.driver;

import static dev.stoker.submitter.testing.Workloads.INSTALLATION;
import static dev.stoker.submitter.testing.Workloads.PI;
import static dev.stoker.submitter.testing.Workloads.workload;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.events.AttemptId;
import dev.stoker.spec.sizing.SparkDefaults;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamespaceDefaultsTest {
    private static final String ACCOUNT = "spark.kubernetes.authenticate.driver.serviceAccountName";
    private static final AttemptId ELSEWHERE = new AttemptId("other", "pi", "uid-2", 1);

    private static DriverFactory factory(Map<String, String> installation, Map<String, String> team) {
        SparkDefaults defaults = new SparkDefaults(installation, Map.of(PI.namespace(), team));
        return new DriverFactory(new DriverDefaults(INSTALLATION, defaults, null, null));
    }

    @Test
    void aNamespacesDefaultsOverrideTheInstallationsAndYieldToTheManifest() {
        DriverFactory factory = factory(
                Map.of("spark.a", "all", "spark.b", "all", ACCOUNT, "spark"),
                Map.of("spark.b", "team", "spark.c", "team", ACCOUNT, "etl", "spark.driver.cores", "3"));

        Built built =
                new Built(factory.build(PI, workload().conf("spark.c", "own").of(PI)));
        Built templated = new Built(factory.build(
                PI,
                workload()
                        .driver("{spec: {serviceAccountName: mine}}", "main", null)
                        .of(PI)));

        assertThat(built.properties())
                .containsAllEntriesOf(Map.of("spark.a", "all", "spark.b", "team", "spark.c", "own"));
        assertThat(built.pod().at("/spec/serviceAccountName").asText()).isEqualTo("etl");
        assertThat(built.container().at("/resources/requests/cpu").asText()).isEqualTo("3");
        assertThat(templated.pod().at("/spec/serviceAccountName").asText()).isEqualTo("mine");
    }

    @Test
    void aSecretDefaultIsKeptInASecretAndReachesNoOtherNamespace() {
        DriverFactory factory = factory(Map.of(), Map.of("spark.db.password", "the-teams"));

        Built own = new Built(factory.build(PI, workload().of(PI)));
        Built other = new Built(factory.build(ELSEWHERE, workload().of(ELSEWHERE)));

        assertThat(own.properties()).containsEntry("spark.db.password", "the-teams");
        assertThat(own.all("ConfigMap").toString()).doesNotContain("the-teams");
        assertThat(other.properties()).doesNotContainKey("spark.db.password");
        assertThat(factory.secretValues(ELSEWHERE.namespace(), workload().of(ELSEWHERE)))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "spark.kubernetes.driver.podTemplateFile, would be read on Stoker's own machine",
        "executor.memory, must begin with \"spark.\""
    })
    void aSettingThatCannotBeADefaultIsRefusedWithItsFile(String key, String reason) {
        assertThatThrownBy(() -> factory(Map.of(), Map.of(key, "/a")))
                .hasMessageStartingWith("stoker.submitter.namespace-defaults-dir: team.conf: ")
                .hasMessageContaining(key)
                .hasMessageContaining(reason);
    }
}
