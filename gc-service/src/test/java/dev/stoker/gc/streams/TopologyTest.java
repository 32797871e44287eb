package dev.stoker.gc.streams;

import static dev.stoker.gc.Manifests.kubeflow;
import static dev.stoker.gc.Manifests.watsonx;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.engine.Receipt;
import dev.stoker.engine.Store;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DeadLetter;
import dev.stoker.events.DriverOrder.InspectDriver;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport.DriverBlocked;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.events.DriverReport.DriverGone;
import dev.stoker.events.DriverReport.DriverInspected;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.DriverReport.DriverRemoved;
import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Outcome;
import dev.stoker.events.Preemption;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.Reason;
import dev.stoker.events.Request.DeleteRequested;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.gc.ServedMetrics;
import dev.stoker.gc.metrics.PartitionMetrics;
import dev.stoker.spec.Fault;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopologyTest {
    private static final AttemptId FIRST = new AttemptId("default", "app", "uid-1", 1);

    @TempDir
    Path folder;

    private Rig rig;

    @BeforeEach
    void start() {
        rig = new Rig(folder, 1);
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void aBareManifestInAnyEncodingRunsUnderItsOwnKey() throws Exception {
        rig.send(Topic.SUBMIT, kubeflow().getBytes(StandardCharsets.UTF_16));

        assertThat(rig.raw(Topic.STATUS))
                .singleElement()
                .extracting(record -> record.key)
                .isEqualTo("default/app");
        assertThat(rig.read(Topic.DRIVERS, RunDriver.class))
                .extracting(RunDriver::id)
                .containsExactly(FIRST);
        assertThat(rig.read(Topic.SPECS, PublishedSpec.class)).hasSize(1);
        assertThat(rig.read(Topic.EVENTS, RequestAnswered.class))
                .extracting(RequestAnswered::requestId)
                .containsExactly("stoker.submit-0@0");
        assertThat(rig.raw(Topic.REKEYED)).isEmpty();
    }

    @Test
    void aWatsonxPayloadsOwnTypeDoesNotMakeItARequest() throws Exception {
        rig.send(Topic.SUBMIT, watsonx("\"type\": \"spark\","));

        assertThat(rig.read(Topic.DRIVERS, RunDriver.class)).hasSize(1);
    }

    @Test
    void aManifestInsideARequestIsReadAsItWasWritten() throws Exception {
        rig.send(Topic.SUBMIT, """
                {"requestId": "é", "manifest": {"application_details": {"application": "/é.py", "arguments": [3.10]}}, "type": "SubmitRequested"}""");

        assertThat(rig.read(Topic.DRIVERS, RunDriver.class).get(0).workload().arguments())
                .containsExactly("3.10");
    }

    @Test
    void recordsInAnotherApplicationsPartitionAreMovedWithTheirIdentity() throws Exception {
        rig.close();
        rig = new Rig(folder, 12);
        assertThat(rig.parts.home(ObjectKey.of(FIRST.key()))).isNotZero();
        rig.send(Topic.SUBMIT, kubeflow());
        rig.send(
                Topic.SUBMIT, "{\"type\":\"StopRequested\",\"namespace\":\"default\",\"name\":\"app\",\"force\":true}");
        rig.send(Topic.DRIVER_STATUS, new DriverRemoved(FIRST, Rig.START));
        var moved = rig.raw(Topic.REKEYED);
        assertThat(moved).extracting(record -> record.key).containsOnly("default/app");
        assertThat(rig.raw(Topic.STATUS)).isEmpty();
        // The test driver hands them back to partition 0, from where they must not be moved again.
        assertThat(rig.raw(Topic.DEAD_LETTERS)).hasSize(3);

        rig.close();
        rig = new Rig(folder, 1);
        moved.forEach(record -> rig.send(Topic.REKEYED, record.value));
        assertThat(rig.read(Topic.EVENTS, RequestAnswered.class))
                .extracting(RequestAnswered::requestId)
                .containsExactly("stoker.submit-0@0", "stoker.submit-0@1");
        assertThat(rig.read(Topic.DRIVERS, RemoveDriver.class))
                .containsExactly(new RemoveDriver(FIRST, "app-driver", true));
        assertThat(rig.read(Topic.STATUS, ApplicationStatus.class))
                .last()
                .extracting(ApplicationStatus::state)
                .isEqualTo(State.STOPPED);
    }

    @Test
    void anInvalidRequestIsAnsweredWithItsFields() throws Exception {
        JsonNode manifest = TextNode.valueOf(kubeflow("driver: {memory: lots}"));
        rig.send(Topic.SUBMIT, new SubmitRequested("first", null, null, manifest, null, Map.of(), null, null));
        rig.send(Topic.SUBMIT, "{\"type\":\"StopRequested\",\"requestId\":\"second\",\"namespace\":\"default\"}");

        List<RequestAnswered> answers = rig.read(Topic.EVENTS, RequestAnswered.class);
        assertThat(answers).extracting(RequestAnswered::result).containsExactly(Result.INVALID, Result.INVALID);
        assertThat(answers.get(0).faults()).extracting(Fault::field).containsExactly("spec.driver.memory");
        assertThat(answers.get(1).message()).isEqualTo("a required field is missing at name");
    }

    @Test
    void whatCannotBeReadGoesToTheDeadLettersAndStopsNothing() throws Exception {
        List<String> garbage = List.of(
                "",
                "\0\1\2",
                "[".repeat(5000),
                "x".repeat(3_000_000),
                "{\"type\":\"DriverRemoved\"",
                "{\"type\":\"SubmitRequested\",\"manifest\":" + "[".repeat(5000));
        for (Topic topic : GcTopology.INPUTS) {
            garbage.stream()
                    .filter(text -> topic != Topic.SUBMIT || !text.contains("DriverRemoved"))
                    .forEach(text -> rig.send(topic, text));
            rig.send(topic, "{\"type\":\"FromTheFuture\"}");
            rig.send(topic, (byte[]) null);
        }
        rig.send(Topic.SUBMIT, new DeleteRequested(null, "a/b", "c", false, null, null));
        rig.send(Topic.SUBMIT, kubeflow());

        List<DeadLetter> letters = rig.read(Topic.DEAD_LETTERS, DeadLetter.class);
        assertThat(letters)
                .hasSize((garbage.size() + 1) * GcTopology.INPUTS.size())
                .allMatch(
                        letter -> !letter.reason().isBlank() && !letter.reason().contains("gc failed"));
        assertThat(rig.metrics.meters.counter("stoker.dead.letters").count()).isEqualTo(letters.size());
        assertThat(rig.read(Topic.DRIVERS, RunDriver.class)).hasSize(1);
    }

    @Test
    void reportsCannotGrowTheStatusBeyondWhatKafkaTakes() throws Exception {
        rig.send(Topic.SUBMIT, kubeflow());
        String huge = "x".repeat(900_000);
        rig.send(
                Topic.DRIVER_STATUS,
                new DriverObserved(
                        FIRST, Rig.START, "app-driver", "pod", 1, huge, null, false, false, true, null, null));
        rig.send(Topic.DRIVER_STATUS, new ExecutorsObserved(FIRST, Rig.START, huge, ExecutorCounts.NONE, null));
        rig.send(Topic.DRIVER_STATUS, new DriverBlocked(FIRST, Rig.START, huge));

        assertThat(rig.read(Topic.DEAD_LETTERS, DeadLetter.class)).hasSize(2);
        assertThat(rig.raw(Topic.STATUS)).hasSize(2).allMatch(status -> status.value.length < 5000);
    }

    @Test
    void timersFireOnAnIdleTopicAndMetricsFollow() throws Exception {
        rig.send(Topic.SUBMIT, kubeflow("restartPolicy: {type: Always}"));
        rig.pass(Duration.ofSeconds(2));
        rig.send(Topic.DRIVER_STATUS, new DriverCreated(FIRST, Rig.START, "app-driver", "pod", null, null));
        rig.send(
                Topic.PREEMPTIONS,
                new Preemption(
                        "default",
                        "app",
                        "uid-1",
                        1,
                        Rig.START,
                        "app-driver",
                        "pod",
                        "driver",
                        null,
                        Reason.PREEMPTED,
                        "cause",
                        null,
                        "m"));
        rig.send(
                Topic.DRIVER_STATUS,
                new DriverGone(
                        FIRST, Rig.START, "app-driver", "pod", new Outcome(Reason.PREEMPTED, null, "m", null, null)));
        rig.send(Topic.DRIVER_STATUS, new DriverRemoved(FIRST, Rig.START));

        rig.pass(Duration.ofMillis(2999));
        assertThat(rig.read(Topic.DRIVERS, RunDriver.class)).hasSize(1);
        rig.pass(Duration.ofMillis(1));
        assertThat(rig.read(Topic.DRIVERS, RunDriver.class))
                .extracting(order -> order.id().attempt())
                .containsExactly(2);
        assertThat(rig.metrics
                        .meters
                        .counter("stoker.restarts", "reason", "Preempted")
                        .count())
                .isEqualTo(1);
        assertThat(rig.metrics
                        .meters
                        .counter("stoker.preemptions", "role", "driver", "reason", "Preempted")
                        .count())
                .isEqualTo(1);
        assertThat(rig.metrics.meters.timer("stoker.submit.to.driver").totalTime(TimeUnit.SECONDS))
                .isEqualTo(2);
    }

    @Test
    void aPartitionsNewOwnerFindsItsGaugesInTheStoreAsItWasThenAndCountsNothingAgain() {
        rig.send(Topic.SUBMIT, kubeflow());
        rig.send(Topic.SUBMIT, "{apiVersion: stoker.dev/v1, kind: SparkQueue, metadata: {name: default}, spec: {}}");
        rig.send(Topic.SUBMIT, kubeflow().replace("name: app", "name: queued"));
        ServedMetrics next = new ServedMetrics();
        PartitionMetrics partition = next.gc.open(null);
        ApplicationScan scan = new ApplicationScan(rig.store(Store.OBJECTS.storeName()), partition);
        Map<String, Integer> waiting = rig.metrics.gauge("stoker.applications.waiting", "reason");
        rig.send(Topic.SUBMIT, kubeflow().replace("name: app", "name: later"));

        scan.run();

        assertThat(waiting.values().stream().mapToInt(Integer::intValue).sum()).isEqualTo(2);
        assertThat(next.gauge("stoker.applications.waiting", "reason")).isEqualTo(waiting);
        assertThat(next.counter("stoker.applications.accepted")).isZero();
        partition.close();
        assertThat(next.gauge("stoker.applications.waiting", "reason")).isEmpty();
    }

    @Test
    void aBacklogOfTimersIsWorkedOffAndInTheEndNothingIsStored() throws Exception {
        int count = 250;
        for (int i = 0; i < count; i++) {
            rig.send(Topic.SUBMIT, kubeflow("timeToLiveSeconds: 0").replace("name: app", "name: app-" + i));
        }
        rig.read(Topic.DRIVERS, RunDriver.class)
                .forEach(order -> rig.send(Topic.DRIVER_STATUS, new DriverBlocked(order.id(), Rig.START, "quota")));
        rig.pass(Duration.ofMinutes(10));
        drainTimers();
        for (InspectDriver order : rig.read(Topic.DRIVERS, InspectDriver.class)) {
            rig.send(
                    Topic.DRIVER_STATUS,
                    new DriverInspected(order.id(), Rig.START, order.askedAt(), null, null, null, false, false, 0));
        }
        List<RemoveDriver> orders = rig.read(Topic.DRIVERS, RemoveDriver.class);
        assertThat(orders).hasSize(count);

        orders.forEach(order -> rig.send(Topic.DRIVER_STATUS, new DriverRemoved(order.id(), Rig.START)));
        assertThat(rig.contents(Store.RECEIPTS.storeName())).hasSize(2 * count);
        rig.pass(Receipt.LIFETIME);
        drainTimers();
        assertThat(GcTopology.STORES).allMatch(store -> rig.contents(store).isEmpty());
    }

    @Test
    void aStoredValueThatCannotBeReadCostsOnlyItsOwnApplication() throws Exception {
        rig.store(Store.OBJECTS.storeName()).put("default/app", "{}".getBytes(UTF_8));
        rig.send(Topic.SUBMIT, kubeflow());
        rig.send(Topic.SUBMIT, watsonx(""));

        assertThat(rig.read(Topic.DEAD_LETTERS, DeadLetter.class)).hasSize(1);
        assertThat(rig.read(Topic.DRIVERS, RunDriver.class)).hasSize(1);
    }

    @Test
    void theWarmUpReachesAnEnd() {
        assertThat(EngineWarmUp.run(Rig.START))
                .anyMatch(output ->
                        output.value() instanceof ApplicationStatus status && status.state() == State.SUCCEEDED);
    }

    /** Each round takes at least one batch, however slow the machine. */
    private void drainTimers() {
        for (int round = 0; round < 5; round++) {
            rig.pass(Duration.ofMillis(1));
        }
    }
}
