package dev.stoker.system.kubectl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Scenario;
import dev.stoker.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** Under the operators' own CRDs, whose schemas prune and validate what Stoker writes. */
class OperatorCrdsIT extends UsersTools {

    @BeforeAll
    static void installTheOperatorsDefinitions() {
        Cluster.assumeReal();
        List<Path> files = new ArrayList<>(Definitions.in(Prerequisites.here().sample("samples/crds")));
        files.add(Prerequisites.here().sample("kinds/sparkoperator.k8s.io_scheduledsparkapplications.yaml"));
        files.add(Artifacts.locate().crds().resolve("queues.yaml"));
        Definitions.install(files);
    }

    @Scenario
    void kubeflowsExampleScheduleRunsUnchanged() throws IOException {
        String example = Files.readString(Prerequisites.here().sample("kinds/spark-pi-scheduled.yaml"));
        ScheduleByKubectl schedule = new ScheduleByKubectl(namespace, "spark-pi-scheduled");
        cluster.addServiceAccount(namespace, "spark-operator-spark");

        schedule.kubectl().apply(example.replace("namespace: default", "namespace: " + namespace));
        schedule.awaitState("Scheduled");
        String run = schedule.runNow();

        Group.KUBEFLOW.awaitState(namespace, run, "RUNNING");
        assertThat(schedule.events("Warning")).isEmpty();
        schedule.delete();
        api.awaitGone(namespace, run);
    }

    @AfterAll
    static void restoreOurOwn() {
        Definitions.installOwn();
    }
}
