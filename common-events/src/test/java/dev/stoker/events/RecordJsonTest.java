package dev.stoker.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.spec.PodShape;
import dev.stoker.spec.Workload;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordJsonTest {
    private static Optional<TopicRecord> read(String json) throws UnreadableRecordException {
        return RecordJson.read(json.getBytes(UTF_8), TopicRecord.class);
    }

    @Test
    void aSubmissionNeedsOnlyItsTypeAndManifest() throws Exception {
        var request = (Request.SubmitRequested) read("{\"manifest\":{\"a\":1},\"type\":\"SubmitRequested\",\"new\":1}")
                .orElseThrow();

        assertThat(request.variables()).isEmpty();
        assertThat(request.mode()).isNull();
        assertThat(request.manifest().get("a").asInt()).isEqualTo(1);
    }

    @Test
    void anUnknownTypeIsIgnored() throws Exception {
        assertThat(read("{\"type\":\"FromTheFuture\"}")).isEmpty();
    }

    @Test
    void aMissingFieldIsNamed() {
        assertThatThrownBy(() -> read("{\"type\":\"StopRequested\",\"namespace\":\"a\"}"))
                .hasMessage("a required field is missing at name");
        assertThatThrownBy(() -> read("{\"type\":\"SubmitRequested\"}"))
                .hasMessage("a required field is missing at manifest");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "null", "hunter2", "{\"a\":\"hunter2\"}", "[]", "{\"type\":\"Launch\",\"id\":\"hunter2\"}"})
    void garbageIsRefusedWithoutBeingQuoted(String json) {
        assertThatThrownBy(() -> read(json))
                .isInstanceOf(UnreadableRecordException.class)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void anOrderWithoutTemplatesReadsBackEqual() throws Exception {
        var shape = new PodShape(null, "spark", null);
        var workload = new Workload(
                Workload.Language.JVM,
                "Main",
                null,
                List.of(""),
                null,
                null,
                Map.of("spark.a", "b"),
                "pi-driver",
                shape,
                shape,
                List.of(),
                List.of(),
                null,
                false);
        var order = new DriverOrder.RunDriver(new AttemptId("default", "pi", "u", 1), workload);

        assertThat(RecordJson.read(RecordJson.write(order), DriverOrder.class)).contains(order);
    }

    @Test
    void aReasonOfALaterReleaseStillEndsItsAttempt() throws Exception {
        var gone = (DriverReport.DriverGone) read("""
                {"type":"DriverGone","id":{"namespace":"a","name":"b","uid":"u","attempt":1},"at":"2030-01-01T00:00:00Z",
                 "podName":"p","podUid":"p1","outcome":{"reason":"DiskFull","message":"The disk is full."}}""").orElseThrow();

        assertThat(gone.outcome()).isEqualTo(new Outcome(Reason.DRIVER_ERROR, null, "The disk is full.", null, null));
    }

    @Test
    void aModeOfALaterReleaseIsNotGuessed() {
        assertThatThrownBy(() -> read("{\"type\":\"SubmitRequested\",\"manifest\":{},\"mode\":\"replace\"}"))
                .hasMessage("a value is not of the expected kind at mode");
    }
}
