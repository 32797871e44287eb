package dev.stoker.system.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Programs;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
    @Test
    void theDemoShowsEachStateAndPiFromAnExecutorAndRemovesItsFolder(@TempDir Path temporary) {
        assumeFalse(Cluster.isReal(), "the demo always uses the embedded API, so mvn verify runs it");
        ProcessBuilder demo = RunningSandbox.stoker("demo");
        demo.environment().put("JAVA_TOOL_OPTIONS", "-Djava.io.tmpdir=" + temporary);

        assertThat(Programs.run(demo, "").output())
                .containsSubsequence("ACCEPTED", "STARTING", "RUNNING", "SUCCEEDED")
                .containsPattern("\nPi is roughly 3\\.14\\d* .*on executor 1");
        assertThat(temporary).isDirectoryNotContaining("glob:**/stoker-demo*");
    }
}
