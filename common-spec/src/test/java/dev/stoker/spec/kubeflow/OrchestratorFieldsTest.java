package dev.stoker.spec.kubeflow;

import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.warnings;
import static dev.stoker.spec.Manifests.withMetadata;
import static dev.stoker.spec.Manifests.workload;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.spec.Fault;
import org.junit.jupiter.api.Test;

class OrchestratorFieldsTest {
    private static final String SIZED =
            "driver: {memory: 1g, coreRequest: 500m}\nexecutor: {memory: 1g, coreLimit: 1, instances: 2}\n";

    @Test
    void aManifestForKueueIsToldOfEachFieldThatKueueCountsAsZero() {
        String bySettings = "sparkConf: {spark.executor.instances: 3, spark.driver.memory: 4g}";

        assertThat(read(queued(bySettings)).warnings())
                .allMatch(warning -> warning.message().contains("Kueue reserves no"))
                .extracting(Fault::field)
                .containsExactlyInAnyOrder(
                        "spec.executor.instances",
                        "spec.driver.memory",
                        "spec.executor.memory",
                        "spec.driver.coreRequest",
                        "spec.executor.coreRequest");
        assertThat(warnings(kubeflow(bySettings))).isEmpty();
        assertThat(warnings(queued(SIZED))).isEmpty();
    }

    @Test
    void dynamicAllocationThatKueueCannotSeeIsAWarning() {
        assertThat(warnings(queued(SIZED + "sparkConf: {spark.dynamicAllocation.enabled: true}")))
                .anyMatch(warning -> warning.contains("spark.dynamicAllocation.enabled") && warning.contains("Kueue"));
    }

    @Test
    void aSchedulesRunIsNotWarnedOfKueue() {
        String labels = "{kueue.x-k8s.io/queue-name: team, sparkoperator.k8s.io/scheduled-app-name: nightly}";

        assertThat(warnings(withMetadata(kubeflow(""), "{name: app, labels: " + labels + "}")))
                .isEmpty();
    }

    @Test
    void pullSecretsMayBeWrittenAsInAPod() {
        String manifest = kubeflow("imagePullSecrets: [{name: one}, two]");

        assertThat(workload(manifest).conf()).containsEntry("spark.kubernetes.container.image.pullSecrets", "one,two");
        assertThat(warnings(manifest)).isEmpty();
    }

    private static String queued(String fields) {
        return withMetadata(kubeflow(fields), "{name: app, labels: {kueue.x-k8s.io/queue-name: team}}");
    }
}
