package dev.stoker.gc.streams;

import static dev.stoker.gc.Manifests.kubeflow;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.engine.Store;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.Preemption;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.Reason;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.Topic;
import dev.stoker.kafka.KafkaNames;
import dev.stoker.service.topics.TopicInventory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What one partition does when topics or offsets are lost, or a topic refuses its records. */
class LossTest {
    private static final AttemptId FIRST = new AttemptId("default", "app", "uid-1", 1);
    private static final String STOP = "{\"type\":\"StopRequested\",\"namespace\":\"default\",\"name\":\"app\"}";
    private static final String QUEUE = "{apiVersion: stoker.dev/v1, kind: SparkQueue, metadata: {name: q}, spec: {}}";
    private static final String ANNOUNCED = "/announced/queues/default/q";
    private static final String SCHEDULE = """
            apiVersion: sparkoperator.k8s.io/v1beta2
            kind: ScheduledSparkApplication
            metadata: {name: s}
            spec:
              schedule: "@yearly"
              template: {type: Scala, sparkVersion: 4.0.1, image: spark, mainClass: Main, mainApplicationFile: "local:///main.jar"}
            """;

    @TempDir
    Path folder;

    private final FakeTopicView topics = new FakeTopicView(1);
    private Rig rig;
    private int restarts;

    @BeforeEach
    void start() {
        rig = new Rig(folder, topics);
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void statusesSpecsOrdersAndTimersComeBackAndOnlyThenTheInventoryIsTold() throws Exception {
        rig.send(Topic.SUBMIT, kubeflow());
        rig.send(Topic.DRIVER_STATUS, new DriverCreated(FIRST, Rig.START, "app-driver", "pod", null, null));
        List<ApplicationStatus> statuses = rig.read(Topic.STATUS, ApplicationStatus.class);
        PublishedSpec spec = rig.read(Topic.SPECS, PublishedSpec.class).get(0);
        Map<String, String> timers = rig.contents(Timers.STORE);

        restartAfterLosing("status", "specs", "drivers", "gc-timers-changelog");
        assertThat(rig.raw(TopicInventory.SUFFIX)).isEmpty();
        passUntilRecovered();

        assertThat(rig.read(Topic.STATUS, ApplicationStatus.class)).containsExactly(statuses.get(statuses.size() - 1));
        assertThat(rig.read(Topic.SPECS, PublishedSpec.class))
                .extracting(PublishedSpec::spec)
                .containsExactly(spec.spec());
        assertThat(rig.read(Topic.DRIVERS, RunDriver.class))
                .extracting(RunDriver::podUid)
                .containsExactly("pod");
        assertThat(timers).containsAllEntriesOf(rig.contents(Timers.STORE));
        assertThat(rig.contents(Timers.STORE).keySet()).anyMatch(timer -> timer.contains("stoker.submit-0@0"));
    }

    @Test
    void afterLostReportsOnlyUnansweredOrdersAreRepeated() throws Exception {
        rig.send(Topic.SUBMIT, kubeflow());
        restartAfterLosing("driver-status");
        passUntilRecovered();
        assertThat(rig.read(Topic.DRIVERS, RunDriver.class))
                .extracting(RunDriver::reportAgain)
                .containsExactly(true);

        rig.send(Topic.DRIVER_STATUS, new DriverCreated(FIRST, Rig.START, "app-driver", "pod", null, null));
        restartAfterLosing("driver-status");
        passUntilRecovered();
        assertThat(rig.raw(Topic.DRIVERS)).isEmpty();

        topics.end = 0;
        rig.send(Topic.SUBMIT, STOP.replace("{", "{\"requestId\":\"stop\","));
        restartAfterLosing("driver-status");
        passUntilRecovered();
        assertThat(rig.read(Topic.DRIVERS, DriverOrder.class)).singleElement().isInstanceOf(RemoveDriver.class);
    }

    @Test
    void afterLostLaunchesItReadsTheWaitingReportsFirstAndRepeatsNoOrderThatNamesNoPod() throws Exception {
        rig.send(Topic.SUBMIT, kubeflow());
        restartAfterLosing("launches");
        passUntilRecovered();
        assertThat(rig.raw(Topic.DRIVERS)).isEmpty();

        restartAfterLosing("launches");
        rig.pass(Recovery.QUIET.dividedBy(2));
        rig.send(Topic.DRIVER_STATUS, new DriverCreated(FIRST, Rig.START, "app-driver", "pod", null, null));
        passUntilRecovered();
        assertThat(rig.read(Topic.DRIVERS, RunDriver.class))
                .extracting(RunDriver::podUid)
                .containsExactly("pod");
    }

    @Test
    void theStatusesOfSchedulesAndQueuesComeBack() throws Exception {
        rig.send(Topic.SUBMIT, QUEUE);
        rig.send(Topic.SUBMIT, SCHEDULE);
        List<ObjectStatus> queues = rig.read(Topic.QUEUES, ObjectStatus.class);
        List<ObjectStatus> schedules = rig.read(Topic.SCHEDULES, ObjectStatus.class);

        restartAfterLosing("schedules", "queues");
        passUntilRecovered();

        assertThat(rig.read(Topic.QUEUES, ObjectStatus.class)).containsExactly(queues.get(queues.size() - 1));
        assertThat(rig.read(Topic.SCHEDULES, ObjectStatus.class)).containsExactly(schedules.get(0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rekeyed", "gc-receipts-changelog"})
    void aQueueAnnouncesItselfAnewBeforeTheFirstInput(String lost) {
        rig.send(Topic.SUBMIT, QUEUE);
        String before = rig.contents(Store.RECEIPTS.storeName()).get(ANNOUNCED);

        restartAfterLosing(lost);
        topics.end = 0;
        rig.send(Topic.SUBMIT, STOP.replace("{", "{\"requestId\":\"stop\","));

        assertThat(rig.contents(Store.RECEIPTS.storeName()).get(ANNOUNCED))
                .isNotNull()
                .isNotEqualTo(before);
    }

    @Test
    void aRestoredPartitionRecoversOnceAndReportsNoLoss() throws Exception {
        rig.send(Topic.SUBMIT, kubeflow());
        rig.store(Store.RECEIPTS.storeName()).put(KafkaNames.RESTORED_ENTRY, new byte[1]);

        restartAfterLosing();
        for (int round = 0; round < 50; round++) {
            rig.pass(Duration.ofMillis(10));
        }

        assertThat(rig.read(Topic.DRIVERS, RunDriver.class)).hasSize(1);
        assertThat(rig.contents(Store.RECEIPTS.storeName())).doesNotContainKey(KafkaNames.RESTORED_ENTRY);
        assertThat(rig.raw(TopicInventory.SUFFIX)).isEmpty();
    }

    @Test
    void stateFromAChangelogThatWasReplacedUnnoticedIsNeverUsed() {
        topics.replacedUnnoticed = true;

        assertThatThrownBy(() -> new Rig(folder.resolve("other"), topics))
                .hasRootCauseMessage("the topics have changed");
    }

    @Test
    void lostOffsetsReplayNoRequestEvenAfterItsReceiptHasExpired() throws Exception {
        rig.send(Topic.SUBMIT, STOP);
        rig.pass(Duration.ofDays(8));
        rig.send(Topic.SUBMIT, kubeflow());

        restartAfterLosing();
        rig.send(Topic.SUBMIT, STOP);
        rig.send(Topic.SUBMIT, kubeflow());
        assertThat(rig.raw(Topic.DRIVERS)).isEmpty();
        assertThat(rig.raw(Topic.EVENTS)).isEmpty();

        rig.send(Topic.SUBMIT, STOP);
        assertThat(results()).containsExactly(Result.DONE);
    }

    @Test
    void lostOffsetsCountNoPreemptionAgain() {
        Preemption preemption = new Preemption(
                "default",
                "app",
                "uid-1",
                1,
                Rig.START,
                "exec",
                "pod",
                "executor",
                null,
                Reason.EVICTED,
                "cause",
                null,
                "m");
        rig.send(Topic.PREEMPTIONS, preemption);

        restartAfterLosing();
        rig.send(Topic.PREEMPTIONS, preemption);
        assertThat(rig.metrics.counter("stoker.preemptions")).isZero();

        rig.send(Topic.PREEMPTIONS, preemption);
        assertThat(rig.metrics.counter("stoker.preemptions")).isEqualTo(1);
    }

    @Test
    void aNewSubmitTopicsRequestsAreNeitherPassedOverNorTakenForRepeats() throws Exception {
        rig.send(Topic.SUBMIT, kubeflow());

        restartAfterLosing("submit");
        rig.pass(Duration.ofSeconds(1));
        rig.send(Topic.SUBMIT, STOP);

        assertThat(rig.read(Topic.EVENTS, RequestAnswered.class))
                .singleElement()
                .extracting(RequestAnswered::requestId, RequestAnswered::result)
                .containsExactly("stoker.submit-0@0", Result.DONE);
    }

    @Test
    void norAreTheyPassedOverBeforeTheProbeHasSeenTheNewTopic() {
        rig.send(Topic.SUBMIT, kubeflow());
        restartAfterLosing();
        topics.replacedUnnoticed = true;

        assertThatThrownBy(() -> rig.send(Topic.SUBMIT, STOP)).hasRootCauseMessage("the topics have changed");
    }

    @Test
    void aDecisionThatATopicWouldRefuseIsNotTakenAtAll() throws Exception {
        topics.limits.put(Topic.DRIVERS, 2100);
        rig.send(Topic.SUBMIT, kubeflow());
        topics.limits.clear();
        topics.storeLimit = 2100;
        rig.send(Topic.SUBMIT, kubeflow());

        assertThat(rig.read(Topic.EVENTS, RequestAnswered.class))
                .hasSize(2)
                .allMatch(answer ->
                        answer.result() == Result.INVALID && answer.message().contains("max.message.bytes"));
        assertThat(rig.raw(Topic.STATUS)).isEmpty();
        assertThat(rig.raw(Topic.DEAD_LETTERS)).hasSize(2);
        assertThat(GcTopology.STORES).allMatch(store -> rig.contents(store).isEmpty());
    }

    /** A new driver with the old one's state. Its inputs begin at offset 0 again. */
    private void restartAfterLosing(String... lost) {
        topics.lost = Set.of(lost);
        Rig next = new Rig(folder.resolve("restart-" + restarts++), topics);
        for (String store : GcTopology.STORES) {
            if (!topics.lost.contains("gc-" + store + "-changelog")) {
                try (var entries = rig.store(store).all()) {
                    entries.forEachRemaining(entry -> next.store(store).put(entry.key, entry.value));
                }
            }
        }
        rig.close();
        rig = next;
    }

    private void passUntilRecovered() {
        for (int round = 0; round < 50; round++) {
            rig.pass(Recovery.QUIET);
            var told = rig.raw(TopicInventory.SUFFIX);
            if (!told.isEmpty()) {
                assertThat(told).singleElement().satisfies(record -> {
                    assertThat(record.key).isEqualTo("published/0");
                    assertThat(new String(record.value, UTF_8)).isEqualTo("{\"ids\":[\"second\"]}");
                });
                return;
            }
        }
        throw new AssertionError("the partition never recovered");
    }

    private List<Result> results() throws Exception {
        return rig.read(Topic.EVENTS, RequestAnswered.class).stream()
                .map(RequestAnswered::result)
                .toList();
    }
}
