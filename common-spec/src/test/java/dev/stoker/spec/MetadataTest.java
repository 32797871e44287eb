package dev.stoker.spec;

import static dev.stoker.spec.Manifests.OPTIONS;
import static dev.stoker.spec.Manifests.faults;
import static dev.stoker.spec.Manifests.fixture;
import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.warnings;
import static dev.stoker.spec.Manifests.withMetadata;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

class MetadataTest {
    private static String named(String metadata) {
        return withMetadata(kubeflow(""), metadata);
    }

    private static String nameOf(String manifest, String namespace, String key, String seed) {
        return read(manifest, new ReadOptions(namespace, Map.of(), key, seed))
                .spec()
                .name();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "7", "1st.run", "a23456789012345678901234567890123456789012345678901234567890123"})
    void anyKubernetesNameOfUpTo63CharactersIsTaken(String name) {
        assertThat(read(named("{name: " + name + "}")).spec().name()).isEqualTo(name);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Big",
                "a_b",
                "a..b",
                "-a",
                "''",
                "a234567890123456789012345678901234567890123456789012345678901234"
            })
    void anyOtherNameIsRefused(String name) {
        assertThat(faults(named("{name: " + name + "}"))).singleElement(STRING).startsWith("metadata.name: ");
    }

    @Test
    void theManifestsNamespaceGoesBeforeTheRequestsAndThatBeforeDefault() {
        ReadOptions inTeam = new ReadOptions("team", Map.of(), null, "");

        assertThat(read(named("{name: a, namespace: own}"), inTeam).spec().namespace())
                .isEqualTo("own");
        assertThat(read(named("{name: a}"), inTeam).spec().namespace()).isEqualTo("team");
        assertThat(read(named("{name: a}")).spec().namespace()).isEqualTo("default");
    }

    @ParameterizedTest
    @FieldSource("dev.stoker.spec.Manifests#FIXTURES")
    void aNamespaceOutsideTheServersListIsRefused(String name) {
        ManifestReader reader = new ManifestReader(new ReaderSettings("spark", Map.of(), Set.of("only")));

        assertThatThrownBy(() -> reader.read(fixture(name).getBytes(UTF_8), OPTIONS))
                .isInstanceOf(InvalidManifestException.class)
                .hasMessageContaining("runs no applications in the namespace");
    }

    @ParameterizedTest
    @ValueSource(strings = {"generateName", "watsonx"})
    void namespaceAndKeyDetermineAMadeUpNameAndWithoutAKeyTheSeedDoes(String way) {
        String manifest =
                way.equals("watsonx") ? "{application_details: {application: /a.py}}" : named("{generateName: job-}");

        assertThat(nameOf(manifest, "a", "key", "1"))
                .matches("job-[a-z0-9]{10}|[0-9a-f-]{36}")
                .isEqualTo(nameOf(manifest, "a", "key", "2"))
                .isNotEqualTo(nameOf(manifest, "b", "key", "1"))
                .isNotEqualTo(nameOf(manifest, "a", "other", "1"));
        assertThat(nameOf(manifest, "a", null, "1"))
                .isEqualTo(nameOf(manifest, "a", null, "1"))
                .isNotEqualTo(nameOf(manifest, "a", null, "2"));
        assertThat(read(manifest).generatedName()).isTrue();
    }

    @Test
    void aLongPrefixIsCutToLeaveRoomForTheSuffix() {
        assertThat(read(named("{generateName: " + "p".repeat(80) + "}")).spec().name())
                .hasSize(63);
    }

    @Test
    void aNameIsMadeUpOnlyWhereThereIsNoMetadataAtAll() {
        assertThat(warnings(kubeflow("").replace("metadata: {name: app}\n", "")))
                .singleElement(STRING)
                .contains("a name is made up");
        assertThat(faults(kubeflow("").replace("metadata:", "metdata:")))
                .singleElement(STRING)
                .contains("is required");
    }

    @Test
    void theRequestsIdempotencyKeyGoesBeforeTheAnnotation() {
        String manifest = named("{name: a, annotations: {stoker.dev/idempotency-key: own}}");

        assertThat(read(manifest).idempotencyKey()).isEqualTo("own");
        assertThat(read(manifest, new ReadOptions(null, Map.of(), "header", "")).idempotencyKey())
                .isEqualTo("header");
    }

    @Test
    void labelsReachThePodsButForKueuesAndARolesOwnGoFirst() {
        ApplicationSpec spec = read(withMetadata(
                        kubeflow("driver: {labels: {tier: own}}"),
                        "{name: a, labels: {tier: all, kueue.x-k8s.io/queue-name: q}}"))
                .spec();

        assertThat(spec.labels()).containsOnlyKeys("tier", "kueue.x-k8s.io/queue-name");
        assertThat(spec.workload().conf())
                .containsEntry("spark.kubernetes.driver.label.tier", "own")
                .containsEntry("spark.kubernetes.executor.label.tier", "all")
                .doesNotContainKey("spark.kubernetes.driver.label.kueue.x-k8s.io/queue-name");
    }

    @Test
    void annotationsGiveAFormatThePolicyThatItLacks() {
        ApplicationSpec spec = read(withMetadata(kubeflow("restartPolicy: {type: Always}"), """
                {name: a, annotations: {note: kept, stoker.dev/timeout-seconds: 60, stoker.dev/disruption-retries: '4',
                  stoker.dev/start-timeout-seconds: 5, stoker.dev/ready-timeout-seconds: 6, stoker.dev/retain-driver: never}}"""))
                .spec();

        assertThat(spec.policy().deadlines()).isEqualTo(new Policy.Deadlines(5000L, 6000L, null, 60_000L, null));
        assertThat(spec.policy().disruptionRetries()).isEqualTo(4);
        assertThat(spec.policy().retention().driver()).isEqualTo(Policy.Retain.NEVER);
        assertThat(spec.annotations()).containsOnlyKeys("note");
    }

    @Test
    void aMisspeltAnnotationOfOursIsNamed() {
        assertThat(warnings(named("{name: a, annotations: {stoker.dev/timeout-secs: 1}}")))
                .singleElement(STRING)
                .endsWith("did you mean stoker.dev/timeout-seconds?");
    }

    @ParameterizedTest
    @CsvSource({
        "SparkApplication,ScheduledSparkApplication,kind: a ScheduledSparkApplication is no application",
        "SparkApplication,SparkCluster,kind: a SparkCluster is no application",
        "v1beta2,v1beta1,apiVersion: expected one of sparkoperator.k8s.io/v1beta2",
        "sparkoperator.k8s.io/v1beta2,example.com/v1,apiVersion: expected a SparkApplication of"
    })
    void aKindOrVersionThatWeDoNotRunIsRefusedWithTheReason(String from, String to, String fault) {
        assertThat(faults(kubeflow("").replace(from, to))).singleElement(STRING).startsWith(fault);
    }
}
