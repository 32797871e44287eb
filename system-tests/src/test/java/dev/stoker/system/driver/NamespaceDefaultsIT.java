package dev.stoker.system.driver;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ResourceRequests;
import dev.stoker.events.State;
import dev.stoker.sandbox.Service;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Scratch;
import io.fabric8.kubernetes.api.model.Quantity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The submitter and gc each read the Spark defaults, and must come to the same pods. */
class NamespaceDefaultsIT {
    private static final String FILE = "stoker.submitter.spark-defaults-file";

    private final Cluster cluster = Cluster.shared();

    @Test
    void aNamespacesDefaultsReachTheDriverAndTheChargeAndAFileThatGcLacksOnlyCausesAWarning() throws IOException {
        String namespace = cluster.newNamespace();
        Path folder = Scratch.folder("namespace-defaults");
        Files.writeString(
                folder.resolve(namespace + ".conf"), "spark.driver.memoryOverhead 100m\nspark.executor.instances 3");
        Path absent = folder.resolve("not-mounted.conf");
        cluster.node();

        try (Installation stoker = Installation.named("defaults")
                .setting("stoker.submitter.namespace-defaults-dir", folder.toString())
                .setting("stoker.submitter.spark-defaults.\"spark.executor.cores\"", "2")
                .setting("stoker.submitter.spark-defaults.\"spark.executor.instances\"", "9")
                .adjust("gc-0", gc -> gc.setting(FILE, absent.toString()))
                .start()) {
            Api api = stoker.api();
            api.send("POST", "/api/v1/queues", Manifest.queue(namespace, "default", Map.of("cpu", "7")))
                    .expect(200, 201);
            api.submit(Manifest.apache(namespace, "pi").script("run"));

            assertThat(api.awaitState(namespace, "pi", State.RUNNING).queue().charge())
                    .isEqualTo(new ResourceRequests(1000 + 3 * 2000, (1124L + 3 * 1408) << 20));
            assertThat(cluster.awaitDriver(namespace, "pi", 1)
                            .getSpec()
                            .getContainers()
                            .get(0)
                            .getResources()
                            .getRequests())
                    .containsEntry("memory", new Quantity("1124Mi"));
            assertThat(stoker.process(Service.GC).log())
                    .content()
                    .contains(FILE + ": cannot read " + absent + ": it does not exist. gc goes on")
                    .doesNotContain("is unknown");
            api.delete(namespace, "pi").expect(200, 202);
            api.awaitGone(namespace, "pi");
        }
    }
}
