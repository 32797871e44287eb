package dev.stoker.submitter.launch;

import static dev.stoker.submitter.testing.Workloads.INSTALLATION;
import static dev.stoker.submitter.testing.Workloads.PI;
import static dev.stoker.submitter.testing.Workloads.workload;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport.SubmissionFailed;
import dev.stoker.spec.Secrets;
import dev.stoker.spec.sizing.SparkDefaults;
import dev.stoker.submitter.cluster.ApiReply;
import dev.stoker.submitter.driver.DriverDefaults;
import dev.stoker.submitter.driver.DriverFactory;
import dev.stoker.submitter.testing.FakeOwnership;
import dev.stoker.submitter.testing.World;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DefaultSecretsTest {
    private static final RunDriver RUN = new RunDriver(
            PI, workload().conf("spark.db.password", "the-manifests").of(PI));

    private final World world = new World();

    private void launchWithDefault(String secret) {
        SparkDefaults defaults = new SparkDefaults(
                Map.of("spark.hadoop.fs.s3a.secret.key", secret, "spark.a", "plain"),
                Map.of(
                        PI.namespace(),
                        Map.of("spark.api.token", "the-namespaces"),
                        "other",
                        Map.of("spark.api.token", "another-teams")));
        DriverFactory factory = new DriverFactory(new DriverDefaults(INSTALLATION, defaults, null, null));
        OrderTasks plain = world.tasks();
        Launcher launcher = new Launcher(world.cluster, factory, plain.reports(), INSTALLATION, Set.of());
        LaunchStore launchStore = new LaunchStore(world.topics, world.topics.launches.values());
        new OrderTasks(launcher, plain.remover(), plain.inspector(), plain.reports())
                .of(PI.key(), RUN.key(), PendingOrder.of(RUN), launchStore, new FakeOwnership())
                .run();
    }

    @Test
    void theLaunchHasEveryValueThatThePodsMayHaveBeenGiven() {
        world.cluster.interceptor =
                (call, server) -> call.equals("create Secret") ? ApiReply.of(500, "down") : server.get();
        launchWithDefault("before-rotation");
        world.heal();
        launchWithDefault("after-rotation");

        assertThat(world.topics.launches.values()).singleElement().satisfies(launch -> {
            assertThat(launch.complete()).isTrue();
            assertThat(launch.secrets())
                    .containsExactly("after-rotation", "before-rotation", "the-manifests", "the-namespaces");
            assertThat(launch.toString()).doesNotContain("rotation");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"the-defaults", "the-namespaces"})
    void aRefusalDoesNotQuoteADefault(String secret) {
        world.cluster.interceptor = (call, server) ->
                call.equals("create Pod") ? ApiReply.of(422, "Invalid: \"" + secret + "\"") : server.get();

        launchWithDefault("the-defaults");

        assertThat(world.topics.all(SubmissionFailed.class))
                .extracting(SubmissionFailed::message)
                .singleElement()
                .asString()
                .endsWith("Invalid: \"" + Secrets.REDACTED + "\"");
    }
}
