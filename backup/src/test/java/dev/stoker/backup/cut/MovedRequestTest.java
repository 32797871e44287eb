package dev.stoker.backup.cut;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.Topic;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MovedRequestTest {
    private static final String PLACE = "stoker.submit-2@41";
    private static final String MANIFEST = """
            {"apiVersion": "spark.apache.org/v1", "kind": "SparkApplication", "type": "its own, é",
             "metadata": {"namespace": "etl", "generateName": "nightly-"},
             "spec": {"mainClass": "Main", "jars": "local:///main.jar", "driverArgs": [3.10],
                      "runtimeVersions": {"sparkVersion": "4.0.1"}}}""";

    @Test
    void aBareManifestKeepsItsIdAndItsGeneratedName() throws Exception {
        String name = new ManifestReader(ReaderSettings.DEFAULT)
                .read(MANIFEST.getBytes(UTF_8), new ReadOptions(null, Map.of(), null, PLACE))
                .spec()
                .name();

        MovedRequest moved = move(MANIFEST.getBytes(UTF_16)).orElseThrow();

        SubmitRequested request =
                RecordJson.read(moved.entry().value(), SubmitRequested.class).orElseThrow();
        assertThat(request.requestId()).isEqualTo(PLACE);
        assertThat(request.manifest().asText()).isEqualTo(MANIFEST);
        assertThat(moved.entry().key()).isEqualTo("etl/" + name);
        assertThat(moved.receiptKey()).isEqualTo("etl/" + name + "/request/" + PLACE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\"requestId\": null,", "\"requestId\":\" \" ,"})
    void aRequestWithoutAnIdGetsItsPlaceAndIsOtherwiseUntouched(String id) throws Exception {
        String sent = " {\"user\":\"é\", " + id + "\"type\":\"SubmitRequested\",\"manifest\":" + MANIFEST + "}";

        Entry moved = move(sent.getBytes(UTF_8)).orElseThrow().entry();

        assertThat(RecordJson.read(moved.value(), SubmitRequested.class).map(SubmitRequested::requestId))
                .contains(PLACE);
        assertThat(Saved.text(moved)).contains(MANIFEST).containsOnlyOnce("requestId");
    }

    @Test
    void aRequestWithAnIdIsKeyedByItsApplication() {
        String sent = "{\"type\":\"StopRequested\",\"requestId\":\"mine\",\"namespace\":\"etl\",\"name\":\"a\"}";

        MovedRequest moved = move(sent.getBytes(UTF_8)).orElseThrow();

        assertThat(Saved.text(moved.entry())).isEqualTo(sent);
        assertThat(moved.receiptKey()).isEqualTo("etl/a/request/mine");
    }

    @ParameterizedTest
    @CsvSource({"schedules, /schedules/etl/a", "applications, etl/a"})
    void anActionIsKeyedByItsObject(String kind, String key) {
        var action = new ActionRequested("mine", kind, "etl", "a", "suspend", null, null);

        assertThat(move(RecordJson.write(action)).orElseThrow().receiptKey()).isEqualTo(key + "/request/mine");
    }

    @Test
    void aQueuesManifestIsKeyedByTheQueue() {
        String queue = "{apiVersion: stoker.dev/v1, kind: SparkQueue, metadata: {namespace: etl, name: a}, spec: {}}";

        assertThat(move(queue.getBytes(UTF_8)).orElseThrow().entry().key()).isEqualTo("/queues/etl/a");
    }

    @Test
    void aManifestThatTheDefaultSettingsRefuseIsStillKeyedByItsApplication() {
        String refused = MANIFEST.replace("generateName", "name")
                .replace("nightly-", "a")
                .replace("[3.10]", "{}");

        assertThat(move(refused.getBytes(UTF_8)).orElseThrow().entry().key()).isEqualTo("etl/a");
    }

    @Test
    void whatCannotBeReadMovesForGcToRefuse() {
        byte[] binary = {(byte) 0xc3, 0x28, (byte) 0xff};

        assertThat(move(binary).orElseThrow().entry().value()).isEqualTo(binary);
        assertThat(move("{\"type\":\"OfALaterRelease\"}".getBytes(UTF_8))
                        .orElseThrow()
                        .entry()
                        .key())
                .isEqualTo("any");
    }

    @Test
    void aTombstoneAndARecordThatNoTopicTakesStayBehind() {
        assertThat(move(null)).isEmpty();
        assertThat(move("x".repeat(Topic.MAX_RECORD_BYTES).getBytes(UTF_8))).isEmpty();
    }

    private static Optional<MovedRequest> move(byte[] value) {
        return MovedRequest.of(new Entry(StateTopic.SUBMIT, "any", value, 1), PLACE);
    }
}
