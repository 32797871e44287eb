package dev.stoker.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.RequestAnswered.Result;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Records outlive the release that wrote them. Add samples to {@code frozen/records.jsonl}, and never change one. */
class FrozenRecordsTest {

    static List<JsonNode> samples() throws IOException {
        List<JsonNode> samples = new ArrayList<>();
        try (var lines = new BufferedReader(
                new InputStreamReader(FrozenRecordsTest.class.getResourceAsStream("/frozen/records.jsonl"), UTF_8))) {
            for (String line : lines.lines().toList()) {
                samples.add(RecordJson.mapper().readTree(line));
            }
        }
        return samples;
    }

    @Test
    void everyTypeHasASample() throws IOException {
        assertThat(samples())
                .extracting(sample -> sample.get("type").asText())
                .hasSameElementsAs(RecordJson.TYPES.keySet());
    }

    @Test
    void everySampleIsReadWithoutLosingAField() throws Exception {
        for (JsonNode sample : samples()) {
            TopicRecord record =
                    RecordJson.read(RecordJson.write(sample), TopicRecord.class).orElseThrow();

            assertHolds(
                    RecordJson.mapper().readTree(RecordJson.write(record)),
                    sample,
                    sample.get("type").asText());
        }
    }

    @Test
    void everyWordThatWasEverStoredIsStillRead() {
        assertThat(read(
                        State[].class,
                        "ACCEPTED STARTING RUNNING STOPPING RESTARTING SUSPENDED SUCCEEDED FAILED STOPPED"))
                .doesNotHaveDuplicates();
        assertThat(
                        read(
                                Reason[].class,
                                "Completed DriverError OutOfMemory SubmissionFailed StartTimedOut TimedOut Preempted Evicted DriverDeleted Superseded Stopped Suspended"))
                .doesNotHaveDuplicates();
        assertThat(read(Result[].class, "CREATED UPDATED UNCHANGED REPEATED DONE CONFLICT NOT_FOUND INVALID"))
                .doesNotHaveDuplicates();
    }

    private static <T> T[] read(Class<T[]> type, String words) {
        return RecordJson.mapper().convertValue(words.split(" ", -1), type);
    }

    private static void assertHolds(JsonNode written, JsonNode frozen, String path) {
        if (frozen.isObject()) {
            frozen.properties()
                    .forEach(field ->
                            assertHolds(written.path(field.getKey()), field.getValue(), path + "." + field.getKey()));
        } else if (frozen.isArray()) {
            IntStream.range(0, frozen.size()).forEach(i -> assertHolds(written.path(i), frozen.get(i), path + "." + i));
        } else {
            assertThat(written.toString()).as(path).isEqualTo(frozen.toString());
        }
    }
}
