package dev.stoker.submitter.launch;

import static dev.stoker.submitter.testing.Workloads.PI;
import static dev.stoker.submitter.testing.Workloads.workload;
import static dev.stoker.submitter.testing.Workloads.yaml;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.DriverOrder.InspectDriver;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RemoveStray;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverOrder.UnknownDriver;
import dev.stoker.events.DriverReport.DriverInspected;
import dev.stoker.events.Launch;
import dev.stoker.submitter.cluster.ApiReply;
import dev.stoker.submitter.testing.FakeKubernetesApi;
import dev.stoker.submitter.testing.World;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Orders about a pod that gc knows by its uid. */
class KnownPodsTest {
    private final World world = new World();
    private final FakeKubernetesApi cluster = world.cluster;

    @Test
    void aDriverWithoutItsLabelsIsRemovedByItsUid() {
        String uid = unlabelledDriver();

        world.task(new RemoveDriver(PI, "pi-driver", false, uid)).run();

        assertThat(cluster.all("Pod")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPodThatGcKnowsIsNeverCreatedAgainThoughItsLaunchIsLost(boolean running) {
        world.task(new RunDriver(PI, workload().of(PI), running, "gone")).run();

        assertThat(cluster.objects).isEmpty();
        assertThat(world.topics.launches.values()).extracting(Launch::podUid).containsExactly("gone");
    }

    @Test
    void anUnknownDriverHasALaunchOfItsOwnUntilItIsRemoved() {
        world.task(new UnknownDriver(PI, "pi-driver", "p1", world.now, null, null, null, null))
                .run();
        world.task(new RemoveDriver(PI, "other-driver", false)).run();
        assertThat(world.topics.launches).containsOnlyKeys("team/pi/p1");

        world.task(new RemoveStray(PI, "pi-driver", "p1")).run();
        assertThat(world.topics.launches).isEmpty();
    }

    @Test
    void anInspectionTellsOfAStartAnAbsenceAndAFailureApart() {
        String uid = unlabelledDriver();
        DriverInspected started = inspect(uid);
        DriverInspected absent = inspect("another");
        cluster.interceptor = (call, server) -> ApiReply.of(403, "forbidden");

        assertThat(started)
                .isEqualTo(new DriverInspected(
                        PI, world.now, world.now, null, uid, Instant.parse("2030-01-01T00:00:00Z"), true, false, 0));
        assertThat(absent).extracting("podUid", "trouble").containsOnlyNulls();
        assertThat(inspect(uid).trouble()).contains("forbidden");
    }

    private DriverInspected inspect(String podUid) {
        world.task(new InspectDriver(PI, "pi-driver", podUid, "spark", world.now))
                .run();
        return world.topics.all(DriverInspected.class).stream()
                .reduce((first, last) -> last)
                .orElseThrow();
    }

    private String unlabelledDriver() {
        return cluster.put(yaml("""
                        apiVersion: v1
                        kind: Pod
                        metadata: {namespace: team, name: pi-driver}
                        status:
                          conditions: [{type: Ready, status: 'True'}]
                          containerStatuses:
                            - {name: sidecar, state: {terminated: {}}}
                            - {name: spark, state: {running: {startedAt: '2030-01-01T00:00:00Z'}}}
                        """)).at("/metadata/uid").asText();
    }
}
