package dev.stoker.submitter.orders;

import static dev.stoker.submitter.testing.Workloads.workload;
import static dev.stoker.submitter.testing.Workloads.yaml;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.stoker.connectors.kafka.RecordReader;
import dev.stoker.connectors.work.WorkQueue;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DeadLetter;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.DriverOrder.KeepDriver;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport.DriverBlocked;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.events.DriverReport.DriverRemoved;
import dev.stoker.events.Launch;
import dev.stoker.events.RecordJson;
import dev.stoker.submitter.cluster.ObjectRef;
import dev.stoker.submitter.testing.World;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class OrderConsumerTest {
    private final World world = new World();
    private final FakeBroker broker = new FakeBroker(world.topics);
    private WorkQueue<String> queue;
    private OrderConsumer consumer;

    @AfterEach
    void stop() {
        queue.close(Duration.ofSeconds(5));
        consumer.close();
    }

    @Test
    void onlyTheLatestOrderIsActedOnAtTheStartAndAfterFallingBehind() {
        order(run("early", 1), remove("early", 1), run("early", 2));
        start();
        awaitIdle(1);
        order(run("late", 1), remove("late", 1), run("late", 2));
        awaitIdle(2);

        assertThat(world.topics.all(DriverCreated.class))
                .extracting(DriverCreated::id)
                .containsExactly(id("early", 2), id("late", 2));
        assertThat(world.cluster.calls).hasSize(6);
    }

    @Test
    void aRestartMakesNoCallForWhatIsDoneAndResumesWhatIsNot() {
        world.cluster.put(yaml("{apiVersion: v1, kind: Pod, metadata: {namespace: team, name: stuck-driver}}"));
        order(run("stuck", 1), run("running", 1));
        for (int i = 0; i < 500; i++) {
            order(new KeepDriver(id("done-" + i, 1), "done-driver", true));
        }
        start();
        await().until(() -> world.topics.all(DriverCreated.class).size() == 1 && consumer.unfinished() == 1);
        stop();
        world.cluster.objects.remove(ObjectRef.pod("team", "stuck-driver"));
        world.cluster.calls.clear();

        start();
        awaitIdle(2);

        assertThat(world.cluster.calls).containsExactly("create Pod", "create Service", "create ConfigMap");
    }

    @Test
    void afterAResetOfTheOffsetsNoDriverIsCreatedAgain() {
        order(run("pi", 1));
        start();
        awaitIdle(1);
        stop();
        broker.commits.clear();
        world.cluster.objects.clear();
        world.cluster.calls.clear();

        start();
        awaitIdle(1);

        assertThat(world.cluster.calls).isEmpty();
    }

    @Test
    void aLaunchIsErasedOnceItsAttemptIsNoLongerWanted() {
        order(run("kept", 1), run("removed", 1), run("late", 1));
        start();
        awaitIdle(3);
        order(new KeepDriver(id("kept", 1), "kept-driver", false));
        broker.write("team/removed", null);
        broker.commitTransaction();
        await().untilAsserted(() -> assertThat(world.topics.launches).containsOnlyKeys("team/late/late/1"));
        stop();
        world.topics.launches.put("team/kept/kept/1", new Launch(id("kept", 1), "kept-driver", "from-a-zombie", false));
        world.topics.launches.put("team/elsewhere/elsewhere/1", new Launch(id("elsewhere", 1), "driver", "pod", true));

        start();

        await().untilAsserted(() ->
                assertThat(world.topics.launches).containsOnlyKeys("team/late/late/1", "team/elsewhere/elsewhere/1"));
    }

    @Test
    void aStopThatComesWhileThePodIsBeingCreatedKeepsItFromStarting() {
        CompletableFuture<Void> answer = new CompletableFuture<>();
        world.cluster.interceptor = (call, server) -> {
            answer.join();
            return server.get();
        };
        order(run("pi", 1));
        start();
        await().until(() -> world.cluster.calls.contains("create Pod"));
        order(remove("pi", 1));
        await().until(() -> broker.commits.get(FakeBroker.PARTITION).offset() == 2);

        answer.complete(null);

        await().until(() -> world.topics.all(DriverRemoved.class).size() == 1);
        assertThat(world.cluster.calls).doesNotContain("create ConfigMap");
        assertThat(world.cluster.all("Pod")).isEmpty();
        assertThat(world.topics.launches).isEmpty();
    }

    @Test
    void nothingIsCreatedWhileTheBrokerDeniesTheMembership() {
        broker.refusesCommits = true;
        order(run("pi", 1));
        start();

        await().until(() -> broker.refusedCommits.get() >= 3);
        assertThat(world.cluster.calls).isEmpty();

        broker.refusesCommits = false;
        awaitIdle(1);
    }

    @Test
    void nothingIsConcludedFromTopicsThatWereReplacedWhileTheyWereRead() {
        broker.replacedUnnoticed = true;
        order(run("pi", 1));
        start();

        await().until(() -> broker.refusedConfirmations.get() > 0 && consumer.unfinished() == 0);
        assertThat(world.cluster.calls).isEmpty();
        assertThat(consumer.trouble()).isPresent();
    }

    @Test
    void aLostReportIsRepeatedOnRequestWithoutACall() {
        order(run("pi", 1));
        start();
        awaitIdle(1);
        world.cluster.calls.clear();

        order(run("pi", 1).askingForReport());
        awaitIdle(2);

        assertThat(world.topics.all(DriverCreated.class))
                .extracting(DriverCreated::podUid)
                .containsOnly(world.topics.launches.get("team/pi/pi/1").podUid());
        assertThat(world.cluster.calls).isEmpty();
    }

    @Test
    void garbageStopsNothingAndDisplacesNoOrder() {
        order(run("pi", 1));
        broker.write("team/pi", "{{".getBytes(StandardCharsets.UTF_8));
        broker.write("team/pi", "{\"type\":\"FromALaterRelease\"}".getBytes(StandardCharsets.UTF_8));
        broker.write("team/pi", RecordJson.write(run("other", 1)));
        broker.write(null, RecordJson.write(run("other", 1)));
        broker.write(null, null);
        broker.commitTransaction();

        start();
        awaitIdle(1);

        assertThat(world.cluster.all("Pod")).containsExactly(world.cluster.pod("pi-driver"));
        assertThat(world.topics.all(DeadLetter.class)).hasSize(3);
    }

    @Test
    void anOrderOfALaterReleaseReplacesTheOneBeforeAndStaysToBeDone() {
        order(run("pi", 1));
        String later =
                new String(RecordJson.write(run("pi", 2)), StandardCharsets.UTF_8).replace("\"JVM\"", "\"RUST\"");
        broker.write("team/pi", later.getBytes(StandardCharsets.UTF_8));
        broker.commitTransaction();

        start();
        await().until(() -> world.topics.all(DriverBlocked.class).size() == 1);
        stop();
        start();
        await().until(() -> world.topics.all(DriverBlocked.class).size() == 2);

        assertThat(world.topics.all(DriverBlocked.class)).allSatisfy(blocked -> {
            assertThat(blocked.id()).isEqualTo(id("pi", 2));
            assertThat(blocked.message()).contains("upgrade the submitter");
        });
        assertThat(consumer.unfinished()).isEqualTo(1);
        assertThat(world.cluster.calls).isEmpty();
    }

    @Test
    void aBacklogIsWorkedOff() {
        IntStream.range(0, 300).forEach(i -> order(run("app-" + i, 1)));

        start();
        awaitIdle(300);

        assertThat(world.cluster.calls).hasSize(900);
    }

    private void start() {
        queue = new WorkQueue<>("test", WorkQueue.Limits.of(4, Duration.ZERO));
        RecordReader reader = new RecordReader(world.topics, Clock.systemUTC(), new SimpleMeterRegistry(), "submitter");
        consumer = new OrderConsumer(broker, reader, world.topics, world.tasks(), queue, Duration.ofSeconds(10));
        consumer.start();
    }

    private void awaitIdle(int created) {
        await().atMost(Duration.ofSeconds(20))
                .until(() -> consumer.trouble().isEmpty()
                        && world.topics.all(DriverCreated.class).size() == created
                        && consumer.unfinished() == 0);
    }

    private void order(DriverOrder... orders) {
        for (DriverOrder order : orders) {
            broker.write(order.key(), RecordJson.write(order));
        }
        broker.commitTransaction();
    }

    private static AttemptId id(String name, int attempt) {
        return new AttemptId("team", name, name, attempt);
    }

    private static RunDriver run(String name, int attempt) {
        return new RunDriver(id(name, attempt), workload().of(id(name, attempt)));
    }

    private static RemoveDriver remove(String name, int attempt) {
        return new RemoveDriver(id(name, attempt), name + "-driver", false);
    }
}
