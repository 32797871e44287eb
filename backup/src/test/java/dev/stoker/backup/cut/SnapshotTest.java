package dev.stoker.backup.cut;

import static dev.stoker.backup.topics.StateTopic.APPLICATION_STORE;
import static dev.stoker.backup.topics.StateTopic.DRIVERS;
import static dev.stoker.backup.topics.StateTopic.DRIVER_STATUS;
import static dev.stoker.backup.topics.StateTopic.LAUNCHES;
import static dev.stoker.backup.topics.StateTopic.PREEMPTIONS;
import static dev.stoker.backup.topics.StateTopic.RECEIPT_STORE;
import static dev.stoker.backup.topics.StateTopic.REKEYED;
import static dev.stoker.backup.topics.StateTopic.SPECS;
import static dev.stoker.backup.topics.StateTopic.SPEC_STORE;
import static dev.stoker.backup.topics.StateTopic.STATUS;
import static dev.stoker.backup.topics.StateTopic.SUBMIT;
import static dev.stoker.backup.topics.StateTopic.TIMER_STORE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.backup.cut.Log.Partition;
import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import dev.stoker.engine.Decision;
import dev.stoker.engine.Engine;
import dev.stoker.engine.InMemoryStores;
import dev.stoker.engine.Input;
import dev.stoker.engine.Message;
import dev.stoker.engine.Store;
import dev.stoker.engine.kind.KindController;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.State;
import dev.stoker.spec.ReaderSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SnapshotTest {
    private static final String ID = "{\"namespace\":\"n\",\"name\":\"a\",\"uid\":\"u\",\"attempt\":2}";
    private static final String LAUNCH_KEY = "n/a/u/2";
    private static final String ORDERED = "{\"id\":" + ID + ",\"podName\":\"a-driver\",\"order\":\"RUN\",\"pod\":{}}";
    private static final String STOP =
            "{\"type\":\"StopRequested\",\"requestId\":\"r\",\"namespace\":\"n\",\"name\":\"a\"}";

    private final FakeLog log = new FakeLog();

    @Test
    void onlyTheLatestValueOfEachLiveKeyIsSaved() {
        application("n/a", null, "RUNNING");
        application("n/a", null, "FAILED");
        application("n/gone", null, "FAILED");
        List.of(APPLICATION_STORE, SPEC_STORE, STATUS, SPECS, DRIVERS)
                .forEach(topic -> log.append(topic, "n/gone", null));

        Saved saved = Saved.of(log);

        assertThat(saved.entries()).extracting(Entry::key).hasSize(5).containsOnly("n/a");
        assertThat(saved.summary().applications()).isEqualTo(Map.of(State.FAILED, 1));
    }

    @Test
    void aValueThatIsCompactedAwayDuringTheCopyIsReplacedByItsSuccessor() {
        for (int moment = 0; moment < 60; moment++) {
            application("n/a", null, "RUNNING");
            int[] looksLeft = {moment};
            log.meanwhile = () -> {
                if (looksLeft[0]-- == 0) {
                    application("n/a", null, "FAILED");
                    List.of(APPLICATION_STORE, SPEC_STORE, STATUS, SPECS).forEach(log::compact);
                }
            };

            assertThat(Saved.of(log).table(STATUS).get("n/a")).contains("FAILED");
        }
    }

    @Test
    void aKeyInTwoPartitionsKeepsItsNewerValue() {
        application("n/a", null, "RUNNING");
        int other = 1 - FakeLog.home(FakeLog.entry(STATUS, "n/a", "")).number();
        log.append(new Partition(STATUS, other), new Entry(STATUS, "n/a", "{\"state\":\"FAILED\"}".getBytes(UTF_8), 2));

        assertThat(Saved.of(log).values(STATUS)).singleElement().asString().contains("FAILED");
    }

    @Test
    void whatBelongsToOneKafkaOrToSinglePodsIsLeftOut() {
        log.append(RECEIPT_STORE, "/read/submit", "{}");
        log.append(RECEIPT_STORE, "/restored", "{}");
        log.append(RECEIPT_STORE, "n/a/unknown-drivers", "{}");
        log.append(RECEIPT_STORE, "n/a/key/unknown-drivers", "{}");
        log.append(DRIVERS, "n/a/pod-uid", "{}");
        log.append(LAUNCHES, "n/a/pod-uid", "{}");

        assertThat(Saved.of(log).entries()).extracting(Entry::key).containsExactly("n/a/key/unknown-drivers");
    }

    @Test
    void schedulesAndQueuesAreCountedAndEachQueueIsAnnouncedAsItWasSaved() {
        log.append(APPLICATION_STORE, "/schedules/n/s", "{}");
        log.append(APPLICATION_STORE, "/queues/n/q", "{\"announcement\":{\"epoch\":2}}");
        log.append(APPLICATION_STORE, "/queues/n/other", "{}");
        log.append(RECEIPT_STORE, "/announced/queues/n/q", "{\"epoch\":1}");
        log.append(RECEIPT_STORE, "/announced/queues/n/gone", "{\"epoch\":1}");

        Saved saved = Saved.of(log);

        assertThat(saved.table(RECEIPT_STORE)).isEqualTo(Map.of("/announced/queues/n/q", "{\"epoch\":2}"));
        assertThat(saved.in(RECEIPT_STORE)).allMatch(Entry::isForEveryPartition);
        assertThat(saved.summary().schedules()).isOne();
        assertThat(saved.summary().queues()).isEqualTo(2);
        assertThat(saved.summary().applications()).isEmpty();
    }

    /** Holds this module to the engine's keys and stored JSON. */
    @Test
    void aQueueIsAnnouncedAsGcWouldHaveStoredIt() throws Exception {
        Engine engine = new Engine(KindController.registered(ReaderSettings.DEFAULT, () -> "uid"));
        InMemoryStores stores = new InMemoryStores();
        JsonNode queue =
                TextNode.valueOf("{apiVersion: stoker.dev/v1, kind: SparkQueue, metadata: {name: q}, spec: {}}");
        Input submit = engine.read(new SubmitRequested("r", null, null, queue, null, Map.of(), null, null));
        Decision created = engine.decide(stores, submit, Instant.EPOCH);
        Decision announced = engine.decide(stores, created.messages().get(0), Instant.EPOCH);
        String key = submit.key().toString();
        log.append(
                APPLICATION_STORE,
                key,
                new String(created.writes().get(new Decision.Entry(Store.OBJECTS, key)), UTF_8));
        log.append(TIMER_STORE, "000000000030000 " + key, "1");

        Map<String, String> saved = Saved.of(log).table(RECEIPT_STORE);

        assertThat(announced.writes()).hasSize(1).allSatisfy((entry, value) -> assertThat(saved)
                .containsEntry(entry.key(), new String(value, UTF_8)));
    }

    @ParameterizedTest
    @EnumSource(names = {"APPLICATION_STORE", "TIMER_STORE"})
    void aChangelogThatHasLostAScheduleFailsTheBackup(StateTopic lost) {
        log.append(APPLICATION_STORE, "/schedules/n/s", "{\"wakeAt\":\"2030-01-01T00:00:00Z\"}");
        log.append(TIMER_STORE, "001893456000000 /schedules/n/s", "1");
        log.append(StateTopic.SCHEDULES, "/schedules/n/s", "{}");
        log.empty(lost);

        assertThatThrownBy(() -> Saved.of(log))
                .hasMessageContaining(lost.named("stoker.") + " has lost records: it lacks /schedules/n/s");
    }

    @Test
    void aMessageBetweenObjectsIsNoPendingRequest() {
        Message.Owner owner = new Message.Owner(new ObjectKey("schedules", "n", "s"), "u");
        Message message = new Message.DeleteChild(new ObjectKey("applications", "n", "a"), owner, "u/1");
        log.append(REKEYED, "n/a", new String(RecordJson.write(message), UTF_8));

        assertThat(Saved.of(log).entries()).isEmpty();
    }

    @Test
    void anApplicationThatNeverHoldsStillFailsTheBackup() {
        log.meanwhile = () -> log.append(STATUS, "n/restless", "{}");

        assertThatThrownBy(() -> Saved.of(log)).hasMessageContaining("n/restless changes without a pause");
    }

    @ParameterizedTest
    @EnumSource(names = {"APPLICATION_STORE", "SPEC_STORE", "TIMER_STORE", "STATUS", "SPECS", "DRIVERS"})
    void aTopicThatWasMadeAnewFailsTheBackup(StateTopic lost) {
        application("n/a", ORDERED, "ACCEPTED");
        log.append(APPLICATION_STORE, "n/a", "{\"run\":" + ORDERED + ",\"wakeAt\":\"2030-01-01T00:00:00Z\"}");
        log.append(TIMER_STORE, "001893456000000 n/a", "1");
        log.empty(lost);

        assertThatThrownBy(() -> Saved.of(log))
                .hasMessageContaining(lost.named("stoker.") + " has lost records: it lacks n/a");
    }

    @Test
    void aLaunchThatWasErasedAfterTheCutIsKept() {
        application("n/a", ORDERED, "ACCEPTED");
        log.append(LAUNCHES, "n/a/u/1", "of the attempt before");
        log.append(LAUNCHES, LAUNCH_KEY, "the launch");
        log.append(LAUNCHES, LAUNCH_KEY, null);

        Saved saved = Saved.of(log);

        assertThat(saved.table(LAUNCHES)).isEqualTo(Map.of(LAUNCH_KEY, "the launch"));
        assertThat(saved.summary().pendingAttempts()).isZero();
    }

    @Test
    void aTombstoneAloneProvesALaunch() {
        application("n/a", ORDERED, "ACCEPTED");
        log.append(LAUNCHES, LAUNCH_KEY, null);

        assertThat(Saved.of(log).table(LAUNCHES).get(LAUNCH_KEY)).contains("a-driver", "\"podUid\":\"unknown\"");
    }

    /** Holds this module to gc's stored JSON. */
    @Test
    void aPodThatGcKnowsGetsALaunchWhereTheTopicHasNone() throws IOException {
        Path stores = Path.of(System.getProperty("stoker.root"), "gc-service/src/test/resources/frozen/stores.json");
        JsonNode run = Saved.json(Files.readString(stores)).at("/applications/default~1app/run");
        application("default/app", ((ObjectNode) run).put("order", "RUN").toString(), "RUNNING");

        assertThat(Saved.of(log).table(LAUNCHES).get("default/app/uid-1/2")).contains("\"podUid\":\"pod-2\"");
    }

    @Test
    void theSubmitterGetsAMomentToLaunchWhatIsOrdered() {
        application("n/a", ORDERED, "ACCEPTED");
        assertThat(Saved.of(log).summary().pendingAttempts()).isOne();

        Saved saved = Saved.of(log, () -> log.append(LAUNCHES, LAUNCH_KEY, "the launch"));

        assertThat(saved.values(LAUNCHES)).containsExactly("the launch");
    }

    @Test
    void unreadReportsAboutTheSavedAttemptAreKept() {
        application("n/a", ORDERED, "ACCEPTED");
        Partition home = FakeLog.home(FakeLog.entry(DRIVER_STATUS, "n/a", ""));
        log.append(DRIVER_STATUS, "n/a", report("Read", ID));
        log.offsets.put(home, 1L);
        log.append(DRIVER_STATUS, "n/a", report("Unread", ID));
        log.append(DRIVER_STATUS, "n/a", report("Later", ID.replace('2', '3')));
        log.append(DRIVER_STATUS, "n/a", "garbage");
        log.append(REKEYED, "n/a", report("PassedOn", ID));
        log.append(PREEMPTIONS, "n/a", "history");

        Saved saved = Saved.of(log);

        assertThat(saved.values(DRIVER_STATUS)).containsExactlyInAnyOrder(report("Unread", ID), report("PassedOn", ID));
        assertThat(saved.values(PREEMPTIONS)).containsExactly("history");
        assertThat(saved.in(SUBMIT)).isEmpty();
    }

    @Test
    void gcGetsAMomentToDecideAndLaterRequestsAreLeftOut() {
        Partition submit = new Partition(SUBMIT, 0);
        log.append(submit, FakeLog.entry(SUBMIT, "n/a", STOP));
        assertThat(Saved.of(log).values(SUBMIT)).containsExactly(STOP);

        Saved saved = Saved.of(log, () -> {
            log.offsets.put(submit, 1L);
            log.append(submit, FakeLog.entry(SUBMIT, "n/a", STOP.replace("\"r\"", "\"later\"")));
        });

        assertThat(saved.in(SUBMIT)).isEmpty();
    }

    @Test
    void aRequestThatWasPassedOnComesBeforeThoseBehindIt() {
        log.append(new Partition(SUBMIT, 0), FakeLog.entry(SUBMIT, null, STOP.replace("\"r\"", "\"second\"")));
        log.append(REKEYED, "n/a", STOP);

        assertThat(ids(Saved.of(log))).containsExactly("r", "second");
    }

    @Test
    void withoutOffsetsReceiptsAndAgeTellWhatWasDecided() {
        long now = Duration.ofDays(100).toMillis();
        Map.of("ancient", now - Duration.ofDays(8).toMillis(), "decided", now, "open", now)
                .forEach((id, at) -> log.append(
                        new Partition(SUBMIT, 0),
                        new Entry(
                                SUBMIT,
                                null,
                                STOP.replace("\"r\"", '"' + id + '"').getBytes(UTF_8),
                                at)));
        log.append(new Partition(RECEIPT_STORE, 0), new Entry(RECEIPT_STORE, "n/a/request/decided", new byte[1], now));

        assertThat(ids(Saved.of(log))).containsExactly("open");
    }

    @Test
    void aRequestWithoutAnIdIsKnownByThisReleasesReceiptAndByTheLastOnes() {
        for (int offset = 0; offset < 3; offset++) {
            log.append(new Partition(SUBMIT, 0), FakeLog.entry(SUBMIT, null, STOP.replace("\"r\"", "null")));
        }
        log.append(RECEIPT_STORE, "n/a/request/stoker.submit-0@0", "{}");
        log.append(RECEIPT_STORE, "n/a/request/stoker.submit-0@1#1", "{}");

        assertThat(ids(Saved.of(log))).containsExactly("stoker.submit-0@2#1");
    }

    private static List<String> ids(Saved saved) {
        List<String> ids = new ArrayList<>();
        saved.values(SUBMIT)
                .forEach(json -> ids.add(Saved.json(json).get("requestId").asText()));
        return ids;
    }

    private static String report(String type, String id) {
        return "{\"type\":\"" + type + "\",\"id\":" + id + "}";
    }

    private void application(String key, String run, String state) {
        log.append(APPLICATION_STORE, key, "{\"run\":" + run + "}");
        log.append(STATUS, key, "{\"state\":\"" + state + "\"}");
        List.of(SPEC_STORE, SPECS, DRIVERS).forEach(topic -> log.append(topic, key, "{}"));
    }
}
