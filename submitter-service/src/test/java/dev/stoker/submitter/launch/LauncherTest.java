package dev.stoker.submitter.launch;

import static dev.stoker.submitter.testing.Workloads.PI;
import static dev.stoker.submitter.testing.Workloads.workload;
import static dev.stoker.submitter.testing.Workloads.yaml;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.connectors.work.Task;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport.DriverBlocked;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.events.DriverReport.SubmissionFailed;
import dev.stoker.events.Launch;
import dev.stoker.spec.BatchScheduling.Scheduler;
import dev.stoker.submitter.cluster.ApiReply;
import dev.stoker.submitter.cluster.ObjectRef;
import dev.stoker.submitter.testing.FakeKubernetesApi;
import dev.stoker.submitter.testing.FakeOwnership;
import dev.stoker.submitter.testing.World;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LauncherTest {
    private static final RunDriver RUN = new RunDriver(PI, workload().of(PI));
    private static final Task.Next DONE = new Task.Done();
    private static final String QUOTA = "pods \"pi-driver\" is forbidden: exceeded quota: small";

    private final World world = new World();
    private final FakeKubernetesApi cluster = world.cluster;

    /** Stands for {@code kill -9}: nothing in the submitter catches it. */
    private static final class Killed extends Error {
        private static final long serialVersionUID = 1L;
    }

    @Test
    void aPlainDriverCostsThreeCallsAndItsGateComesAfterTheLaunch() {
        List<Integer> launchesAtCall = new ArrayList<>();
        cluster.interceptor = (call, server) -> {
            launchesAtCall.add(world.topics.launches.size());
            return server.get();
        };
        FakeOwnership ownership = new FakeOwnership();

        assertThat(world.task(RUN, ownership).run()).isEqualTo(DONE);

        assertThat(cluster.calls).containsExactly("create Pod", "create Service", "create ConfigMap");
        assertThat(launchesAtCall).containsExactly(0, 1, 1);
        assertThat(ownership.done).isTrue();
        assertLaunchedOnce();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void aSuccessorFinishesWhatAKilledSubmitterBegan(int effects) {
        killAfter(effects);
        assertThatThrownBy(world.task(RUN)::run).isInstanceOf(Killed.class);
        world.heal();

        assertThat(world.task(RUN).run()).isEqualTo(DONE);

        assertLaunchedOnce();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5})
    void aPodThatHasALaunchIsNeverCreatedAgain(int effects) {
        killAfter(effects);
        assertThatThrownBy(world.task(RUN)::run).isInstanceOf(Killed.class);
        world.heal();
        cluster.objects.clear();

        assertThat(world.task(RUN).run()).isEqualTo(DONE);

        assertThat(cluster.objects).isEmpty();
    }

    @Test
    void droppedRepliesAndFailedWritesChangeNothing() {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            cluster.objects.clear();
            world.topics.launches.clear();
            world.topics.records.clear();
            cluster.interceptor = (call, server) -> switch (random.nextInt(6)) {
                case 0 -> ApiReply.of(429, "too many requests");
                case 1 -> ApiReply.of(0, "dropped after " + server.get().status());
                default -> server.get();
            };
            world.topics.interceptor = write -> {
                int fate = random.nextInt(6);
                if (fate > 0) {
                    write.run();
                }
                if (fate < 2) {
                    throw new IllegalStateException("timed out");
                }
            };
            Task task = world.task(RUN);
            while (!task.run().equals(DONE)) {
                task = random.nextBoolean() ? task : world.task(RUN);
            }

            assertLaunchedOnce();
        }
    }

    @Test
    void aReplicaThatLostItsPartitionCreatesNothing() {
        FakeOwnership ownership = new FakeOwnership();
        ownership.held = false;

        assertThat(world.task(RUN, ownership).run()).isNotEqualTo(DONE);

        assertThat(cluster.calls).isEmpty();
        assertThat(world.topics.records).isEmpty();
    }

    @Test
    void aReplicaThatFrozeJustBeforeItsCallMakesAPodThatCannotStart() {
        FakeOwnership ownership = new FakeOwnership();
        cluster.interceptor = (call, server) -> {
            world.heal();
            ownership.held = false;
            world.task(RUN).run();
            world.task(new RemoveDriver(PI, "pi-driver", false)).run();
            cluster.objects.clear();
            world.topics.records.clear();
            return server.get();
        };

        world.task(RUN, ownership).run();

        assertThat(cluster.all("Pod")).hasSize(1);
        assertThat(cluster.all("ConfigMap")).isEmpty();
        assertThat(world.topics.records).isEmpty();
    }

    @Test
    void noGateIsMadeUntilTheBrokerHasConfirmedTheClaimAfterTheLaunch() {
        FakeOwnership ownership = new FakeOwnership();
        world.topics.interceptor = write -> {
            write.run();
            ownership.held = false;
        };

        assertThat(world.task(RUN, ownership).run()).isNotEqualTo(DONE);

        assertThat(cluster.calls).containsExactly("create Pod", "create Service");
    }

    @ParameterizedTest
    @CsvSource({
        "403, exceeded quota: small",
        "403, error looking up service account team/spark",
        "500, No API token found for service account",
        "401, Unauthorized",
        "429, Too many requests",
        "0, unreachable"
    })
    void whatWillPassIsWaitedOutAndSaidOnce(int status, String words) {
        cluster.interceptor = (call, server) -> call.equals("create Pod") ? ApiReply.of(status, words) : server.get();
        Task task = world.task(RUN);

        assertThat(List.of(task.run(), task.run(), task.run())).doesNotContain(DONE);
        assertThat(world.topics.all(DriverBlocked.class))
                .extracting(DriverBlocked::message)
                .containsExactly("Waiting to create Pod pi-driver: " + words);

        world.heal();
        assertThat(task.run()).isEqualTo(DONE);
        assertLaunchedOnce();
    }

    @Test
    void aPodThatFillsTheQuotaItselfIsAdopted() {
        cluster.put(workload().build().pod());
        cluster.interceptor = (call, server) -> call.equals("create Pod") ? ApiReply.of(403, QUOTA) : server.get();

        assertThat(world.task(RUN).run()).isEqualTo(DONE);

        assertLaunchedOnce();
    }

    @Test
    void aRefusalFailsTheSubmissionWithoutQuotingSecrets() {
        cluster.interceptor = (call, server) -> call.equals("create Pod")
                ? ApiReply.of(422, "Invalid value: \"hush-hush\"" + "!".repeat(9000))
                : server.get();

        Task task = world.task(new RunDriver(
                PI, workload().conf("spark.my.password", "hush-hush").of(PI)));

        assertThat(task.run()).isEqualTo(DONE);
        assertThat(world.topics.all(SubmissionFailed.class)).singleElement().satisfies(failed -> assertThat(
                        failed.message())
                .startsWith("Kubernetes refused to create Pod pi-driver: Invalid value")
                .doesNotContain("hush")
                .hasSizeLessThan(2100));
    }

    @Test
    void aRefusedServiceLeavesThePodWithoutItsGate() {
        cluster.interceptor =
                (call, server) -> call.equals("create Service") ? ApiReply.of(422, "invalid") : server.get();

        assertThat(world.task(RUN).run()).isEqualTo(DONE);

        assertThat(world.topics.all(SubmissionFailed.class)).hasSize(1);
        assertThat(cluster.all("ConfigMap")).isEmpty();
    }

    @Test
    void anUnbuildableWorkloadOrAnotherNamespaceFailsWithoutACall() {
        world.task(new RunDriver(
                        PI, workload().conf("spark.driver.cores", "half").of(PI)))
                .run();
        world.task(new RunDriver(PI, workload().driver("{spec: 7}", "d", null).of(PI)))
                .run();
        world.namespaces = Set.of("other");
        world.task(RUN).run();

        assertThat(world.topics.all(SubmissionFailed.class)).hasSize(3);
        assertThat(cluster.calls).isEmpty();
    }

    @Test
    void aPodThatIsNotOursIsWaitedForAndLeftAlone() {
        ObjectNode foreign =
                cluster.put(yaml("{apiVersion: v1, kind: Pod, metadata: {namespace: team, name: pi-driver}}"));

        assertThat(world.task(RUN).run()).isNotEqualTo(DONE);

        assertThat(cluster.objects.values()).containsExactly(foreign);
        assertThat(world.topics.all(DriverBlocked.class).get(0).message()).contains("not this Stoker's");
    }

    @Test
    void aFixedNameIsTakenOverOnlyFromADriverOfOursThatIsGone() {
        AttemptId other = new AttemptId("team", "other", "uid-2", 1);
        world.task(new RunDriver(other, workload().configMap("shared").of(other)))
                .run();
        Task task = world.task(new RunDriver(PI, workload().configMap("shared").of(PI)));
        ObjectRef shared = new ObjectRef("v1", "ConfigMap", "team", "shared");

        assertThat(task.run()).isNotEqualTo(DONE);
        assertThat(world.topics.all(DriverBlocked.class).get(0).message()).contains("other-driver");

        cluster.objects.remove(ObjectRef.pod("team", "other-driver"));
        assertThat(task.run()).isEqualTo(DONE);
        assertThat(cluster.objects
                        .get(shared)
                        .at("/metadata/ownerReferences/0/name")
                        .asText())
                .isEqualTo("pi-driver");
    }

    @Test
    void aConfigMapThatIsNotOursIsNeverReplaced() {
        ObjectNode foreign =
                cluster.put(yaml("{apiVersion: v1, kind: ConfigMap, metadata: {namespace: team, name: own}}"));

        world.task(new RunDriver(PI, workload().configMap("own").of(PI))).run();

        assertThat(cluster.all("ConfigMap")).containsExactly(foreign);
        assertThat(world.topics.all(SubmissionFailed.class).get(0).message()).contains("not Stoker's");
    }

    @Test
    void aPodGroupComesFirstWhereVolcanoInsistsAndIsOwnedAllTheSame() {
        cluster.interceptor = (call, server) ->
                call.equals("create Pod") && cluster.all("PodGroup").isEmpty()
                        ? ApiReply.of(400, "admission webhook denied the request: failed to get PodGroup for pod")
                        : server.get();

        assertThat(world.task(new RunDriver(
                                PI,
                                workload()
                                        .scheduler(Scheduler.VOLCANO, Map.of())
                                        .of(PI)))
                        .run())
                .isEqualTo(DONE);

        assertThat(cluster.all("PodGroup")).hasSize(1);
        assertLaunchedOnce();
    }

    private void killAfter(int effects) {
        AtomicInteger left = new AtomicInteger(effects);
        Runnable step = () -> {
            if (left.getAndDecrement() <= 0) {
                throw new Killed();
            }
        };
        cluster.interceptor = (call, server) -> {
            step.run();
            return server.get();
        };
        world.topics.interceptor = write -> {
            step.run();
            write.run();
        };
    }

    private void assertLaunchedOnce() {
        String uid = cluster.pod("pi-driver").at("/metadata/uid").asText();
        assertThat(cluster.objects.values().stream()
                        .filter(object -> !object.path("kind").asText().equals("Pod")))
                .allMatch(object ->
                        object.at("/metadata/ownerReferences/0/uid").asText().equals(uid))
                .extracting(object -> object.path("kind").asText())
                .containsOnlyOnce("Service", "ConfigMap");
        assertThat(world.topics.launches)
                .containsExactly(
                        Map.entry("team/pi/uid-1/1", new Launch(PI, "pi-driver", uid, true).withSecrets(List.of())));
        assertThat(world.topics.all(DriverCreated.class))
                .extracting(DriverCreated::podUid)
                .containsOnly(uid);
        assertThat(world.topics.all(SubmissionFailed.class)).isEmpty();
    }
}
