package dev.stoker.submitter.launch;

import static dev.stoker.submitter.testing.Workloads.PI;
import static dev.stoker.submitter.testing.Workloads.yaml;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.connectors.work.Task;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.spec.Workload;
import dev.stoker.submitter.cluster.ApiReply;
import dev.stoker.submitter.testing.FakeKubernetesApi;
import dev.stoker.submitter.testing.Workloads;
import dev.stoker.submitter.testing.World;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The order that follows once a driver runs. */
class UiServiceTest {
    private static final Workload WORKLOAD = Workloads.kubeflow("");
    private static final RunDriver RUNNING = new RunDriver(PI, WORKLOAD, true);
    private static final Task.Next DONE = new Task.Done();

    private final World world = new World();
    private final FakeKubernetesApi cluster = world.cluster;

    private void launch() {
        world.task(new RunDriver(PI, WORKLOAD)).run();
        cluster.calls.clear();
    }

    private List<String> reportedServices() {
        return world.topics.all(DriverCreated.class).stream()
                .map(report -> report.ui().service())
                .toList();
    }

    @Test
    void itMakesTheServiceOnceAndReportsIt() {
        launch();

        assertThat(world.task(RUNNING).run()).isEqualTo(DONE);

        assertThat(cluster.calls).containsExactly("get Pod", "create Service");
        assertThat(reportedServices()).hasSize(2).endsWith("pi-ui-svc");
        assertThat(OrderTasks.needsWork(RUNNING, List.copyOf(world.topics.launches.values())))
                .isFalse();
    }

    @Test
    void itNeverCreatesAPod() {
        assertThat(world.task(RUNNING).run()).isEqualTo(DONE);
        launch();
        cluster.objects.clear();
        assertThat(world.task(RUNNING).run()).isEqualTo(DONE);

        assertThat(cluster.objects).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"403, exceeded quota: small", "422, denied by policy"})
    void aRefusalDoesNotEndTheAttempt(int code, String message) {
        launch();
        cluster.interceptor =
                (call, server) -> call.equals("create Service") ? ApiReply.of(code, message) : server.get();

        assertThat(world.task(RUNNING).run()).isEqualTo(DONE);

        assertThat(reportedServices()).singleElement().asString().endsWith("-driver-svc");
    }

    @Test
    void anOutageIsWaitedOut() {
        launch();
        Task task = world.task(RUNNING);
        cluster.interceptor = (call, server) -> ApiReply.of(503, "away");
        assertThat(task.run()).isInstanceOf(Task.Again.class);

        world.heal();

        assertThat(task.run()).isEqualTo(DONE);
        assertThat(reportedServices()).endsWith("pi-ui-svc");
    }

    @Test
    void aServiceThatTheOperatorLeftStays() {
        ObjectNode left =
                cluster.put(yaml("{apiVersion: v1, kind: Service, metadata: {name: pi-ui-svc, namespace: team}}"));
        launch();

        assertThat(world.task(RUNNING).run()).isEqualTo(DONE);

        assertThat(cluster.all("Service")).hasSize(2).contains(left);
    }
}
