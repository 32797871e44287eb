package dev.stoker.submitter.launch;

import static dev.stoker.submitter.testing.Workloads.PI;
import static dev.stoker.submitter.testing.Workloads.workload;
import static dev.stoker.submitter.testing.Workloads.yaml;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.connectors.work.Task;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder.KeepDriver;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RemoveStray;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport.DriverBlocked;
import dev.stoker.events.DriverReport.DriverRemoved;
import dev.stoker.events.DriverReport.StrayRemoved;
import dev.stoker.events.PodMarks;
import dev.stoker.submitter.cluster.ApiReply;
import dev.stoker.submitter.testing.FakeKubernetesApi;
import dev.stoker.submitter.testing.World;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RemoverTest {
    private static final RemoveDriver REMOVE = new RemoveDriver(PI, "pi-driver", false);
    private static final AttemptId NEXT = new AttemptId("team", "pi", "uid-1", 2);
    private static final Task.Next DONE = new Task.Done();

    private final World world = new World();
    private final FakeKubernetesApi cluster = world.cluster;

    @Test
    void removalTakesTheDriverItsExecutorsAndItsLaunch() {
        world.task(new RunDriver(PI, workload().of(PI))).run();
        pod("exec-1", "stoker", PI, "executor");
        ObjectNode later = pod("exec-2", "stoker", NEXT, "executor");

        assertThat(world.task(REMOVE).run()).isEqualTo(DONE);

        assertThat(cluster.all("Pod")).containsExactly(later);
        assertThat(world.topics.launches).isEmpty();
        assertThat(world.topics.all(DriverRemoved.class)).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"stoker, 2", "another, 1"})
    void aNamesakeOfAnotherAttemptOrInstallationStays(String installation, int attempt) {
        ObjectNode namesake = pod("pi-driver", installation, new AttemptId("team", "pi", "uid-1", attempt), "driver");

        assertThat(world.task(REMOVE).run()).isEqualTo(DONE);

        assertThat(cluster.all("Pod")).containsExactly(namesake);
        assertThat(world.topics.all(DriverRemoved.class)).hasSize(1);
    }

    @Test
    void aPodThatIsReplacedBetweenReadingAndDeletingStays() {
        pod("pi-driver", "stoker", PI, "driver");
        cluster.interceptor = (call, server) -> {
            if (call.equals("delete Pod")) {
                pod("pi-driver", "stoker", NEXT, "driver");
            }
            return server.get();
        };

        assertThat(world.task(REMOVE).run()).isEqualTo(DONE);

        assertThat(cluster.all("Pod")).hasSize(1);
    }

    @Test
    void aTerminatingDriverIsNotGoneAndSaysWhyUntilItIsForced() {
        pod("pi-driver", "stoker", PI, "driver").putObject("spec").put("nodeName", "node-7");

        assertThat(world.task(REMOVE).run()).isNotEqualTo(DONE);
        assertThat(world.topics.records).isEmpty();
        world.now = FakeKubernetesApi.DEADLINE.minusSeconds(20);
        assertThat(world.task(REMOVE).run()).isNotEqualTo(DONE);
        world.now = FakeKubernetesApi.DEADLINE.plusSeconds(20);
        assertThat(world.task(REMOVE).run()).isNotEqualTo(DONE);

        assertThat(world.topics.all(DriverBlocked.class))
                .satisfiesExactly(
                        early -> assertThat(early.message())
                                .contains("Terminating", "node-7", "within its grace period of 30 s"),
                        late -> assertThat(late.message()).contains("Terminating", "node-7", "force=true"));
        assertThat(world.topics.all(DriverRemoved.class)).isEmpty();
        assertThat(world.task(new RemoveDriver(PI, "pi-driver", true)).run()).isEqualTo(DONE);
        assertThat(cluster.objects).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 403, 500})
    void aFailedReadIsNeverTakenForAPodThatIsGone(int status) {
        cluster.interceptor = (call, server) -> ApiReply.of(status, "no");
        Task task = world.task(REMOVE);

        assertThat(List.of(task.run(), task.run())).doesNotContain(DONE);

        assertThat(world.topics.records).singleElement().isInstanceOf(DriverBlocked.class);
    }

    @Test
    void forceEndsARemovalInANamespaceThatMayNoLongerBeRead() {
        cluster.interceptor = (call, server) -> ApiReply.of(403, "forbidden");

        assertThat(world.task(REMOVE).run()).isNotEqualTo(DONE);
        assertThat(world.topics.all(DriverBlocked.class).get(0).message()).contains("force=true");
        assertThat(world.task(new RemoveDriver(PI, "pi-driver", true)).run()).isEqualTo(DONE);

        assertThat(world.topics.all(DriverRemoved.class)).hasSize(1);
    }

    @Test
    void aKeptDriverStaysWhileItsExecutorsGo() {
        ObjectNode driver = pod("pi-driver", "stoker", PI, "driver");
        pod("exec-1", "stoker", PI, "executor");

        assertThat(world.task(new KeepDriver(PI, "pi-driver", true)).run()).isEqualTo(DONE);

        assertThat(cluster.all("Pod")).containsExactly(driver);
    }

    @Test
    void aStrayIsDeletedByItsUidAndLeavesTheLiveLaunch() {
        world.task(new RunDriver(NEXT, workload().of(NEXT))).run();
        String uid =
                pod("old-driver", "stoker", PI, "driver").at("/metadata/uid").asText();

        world.task(new RemoveStray(PI, "old-driver", "another-uid")).run();
        assertThat(cluster.all("Pod")).hasSize(2);
        world.task(new RemoveStray(PI, "old-driver", uid)).run();

        assertThat(cluster.all("Pod")).containsExactly(cluster.pod("pi-driver"));
        assertThat(world.topics.all(StrayRemoved.class))
                .extracting(StrayRemoved::podUid)
                .containsExactly("another-uid", uid);
        assertThat(world.topics.launches).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            labels: {sparkoperator.k8s.io/app-name: pi}    | 0
            labels: {spark.operator/spark-app-name: pi}    | 0
            labels: {stoker.dev/uid: uid-1}                | 0
            annotations: {stoker.dev/owner: uid-1}         | 0
            ownerReferences: [{uid: uid-1}]                | 0
            labels: {sparkoperator.k8s.io/app-name: other} | 1
            labels: {app: pi}                              | 1
            """)
    void aStrayWithoutAnAttemptIsDeletedOnlyIfItIsMarkedAsTheObjects(String marks, int left) {
        ObjectNode pod = cluster.put((ObjectNode)
                yaml("{apiVersion: v1, kind: Pod, metadata: {namespace: team, name: old, " + marks + "}}"));

        world.task(new RemoveStray(
                        new AttemptId("team", "pi", "uid-1", 0),
                        "old",
                        pod.at("/metadata/uid").asText()))
                .run();

        assertThat(cluster.all("Pod")).hasSize(left);
        assertThat(world.topics.all(StrayRemoved.class)).hasSize(1);
    }

    private ObjectNode pod(String name, String installation, AttemptId id, String role) {
        ObjectNode pod =
                (ObjectNode) yaml("{apiVersion: v1, kind: Pod, metadata: {namespace: team, name: " + name + "}}");
        ObjectNode labels = pod.withObject("/metadata/labels").put(PodMarks.ROLE, role);
        PodMarks.labels(installation, id).forEach(labels::put);
        return cluster.put(pod);
    }
}
