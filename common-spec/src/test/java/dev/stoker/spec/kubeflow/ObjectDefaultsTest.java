package dev.stoker.spec.kubeflow;

import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.read;
import static dev.stoker.spec.Manifests.tree;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.Reading;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ObjectDefaultsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "sparkConf: {spark.executor.instances: 3, spark.driver.memory: 4g, spark.executor.cores: 2}",
                "dynamicAllocation: {enabled: true, minExecutors: 2}",
                "driver: {template: {spec: {containers: [{name: spark-kubernetes-driver}]}}}",
                "batchScheduler: volcano"
            })
    void theDefaultsChangeNoSpecAndAddNoWarning(String fields) {
        JsonNode manifest = tree(kubeflow(fields));
        Reading without = read(manifest.toString());

        ObjectNode spec = manifest.withObjectProperty("spec");
        ObjectDefaults.ofSpec().forEachEntry(spec::putIfAbsent);
        Reading with = read(manifest.toString());

        assertThat(with.spec()).isEqualTo(without.spec());
        assertThat(with.warnings()).isEqualTo(without.warnings());
    }
}
