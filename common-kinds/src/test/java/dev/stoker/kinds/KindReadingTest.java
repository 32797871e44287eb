package dev.stoker.kinds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.engine.kind.Kind;
import dev.stoker.engine.kind.KindReading;
import dev.stoker.engine.kind.Kinds;
import dev.stoker.events.QueueStatus.Limits;
import dev.stoker.events.RecordJson;
import dev.stoker.kinds.queue.QueueKind;
import dev.stoker.kinds.schedule.ScheduleKind;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.testing.Prerequisites;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KindReadingTest {
    private static final ReadOptions OPTIONS = new ReadOptions(null, Map.of(), null, "");

    private static final String SCHEDULE = """
            apiVersion: sparkoperator.k8s.io/v1beta2
            kind: ScheduledSparkApplication
            metadata:
              name: nightly
              annotations: {stoker.dev/priority: "1"}
            spec:
              schedule: "30 2 * * *"
              timeZone: Europe/Berlin
              concurrencyPolicy: Forbid
              failedRunHistoryLimit: 3
              template:
                type: Scala
                sparkVersion: 4.10
                image: spark
                mainClass: Main
                mainApplicationFile: local:///main.jar
                arguments: ["${STOKER_SCHEDULED_TIME}", 007]
                driver: {memory: 1g, hostNetwork: yes}
            """;

    private static final String QUEUE = """
            apiVersion: stoker.dev/v1
            kind: SparkQueue
            metadata: {name: etl}
            spec: {maxApplications: 20, cpu: "2500m", memory: 800Gi, maxWaiting: 50}
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            30 2 * * *    | 30 25 * * *          | spec.schedule                 | 7  | for the hour, expected 0 to 23
            30 2 * * *    | TZ=Mars/Base @daily  | spec.schedule                 | 7  | an IANA time zone
            Europe/Berlin | Europe/Berln         | spec.timeZone                 | 8  | Europe/Berlin
            Europe/Berlin | +01:00               | spec.timeZone                 | 8  | an IANA time zone
            Forbid        | Skip                 | spec.concurrencyPolicy        | 9  | Allow, Forbid, Replace
            Limit: 3      | Limit: -3            | spec.failedRunHistoryLimit    | 10 | at least 0
            memory: 1g    | memory: much         | spec.template.driver.memory   | 18 | much
            007           | '"*********(redacted)"' | spec.template.arguments[1] | 17 | write the value itself
            '"1"'         | high                 | metadata.annotations          | 5  | a whole number
            nightly       | nightly-nightly-nightly-nightly-nightly-nightly-night | metadata.name | 4 | at most 52
            """)
    void aFaultInAScheduleNamesItsFieldAndLineOnce(String good, String bad, String field, int line, String cure) {
        assertThat(faults(new ScheduleKind(), SCHEDULE.replace(good, bad)))
                .singleElement()
                .satisfies(fault -> {
                    assertThat(fault.field()).startsWith(field);
                    assertThat(fault.line()).isEqualTo(line);
                    assertThat(fault.message()).contains(cure);
                });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Europe/Berlin     | Local                  | spec.timeZone
            30 2 * * *        | CRON_TZ=UTC 30 2 * * * | spec.timeZone
            Limit: 3          | Limit: 1000            | spec.failedRunHistoryLimit
            concurrencyPolicy | concurencyPolicy       | spec.concurencyPolicy
            hostNetwork       | hostNetwrk             | spec.template.driver.hostNetwrk
            SCHEDULED_TIME    | SCHEDULE_TIME          | spec.template.arguments[0]
            """)
    void whatIsLikelyAMistakeGetsOneWarning(String good, String bad, String field) throws InvalidManifestException {
        assertThat(read(new ScheduleKind(), SCHEDULE.replace(good, bad)).warnings())
                .extracting(Fault::field)
                .containsExactly(field);
    }

    @Test
    void aRunIsWhatTheTemplateWouldBeByItself() throws InvalidManifestException {
        ManifestReader reader = new ManifestReader(ReaderSettings.DEFAULT);
        JsonNode run = read(new ScheduleKind(), SCHEDULE).manifest().spec().at("/template/manifest");
        String alone = "apiVersion: sparkoperator.k8s.io/v1beta2\nkind: SparkApplication\nmetadata: "
                + run.get("metadata") + "\nspec:" + SCHEDULE.substring(SCHEDULE.indexOf("\n    type:"));

        assertThat(reader.read(run, OPTIONS).spec())
                .isEqualTo(reader.read(TextNode.valueOf(alone), OPTIONS).spec());
    }

    @Test
    void spacesFromAWebPageSeparateFieldsToo() throws InvalidManifestException {
        assertThat(read(new ScheduleKind(), SCHEDULE.replace("30 2 *", "30\u00a02\u2003*"))
                        .manifest())
                .isEqualTo(read(new ScheduleKind(), SCHEDULE).manifest());
    }

    @Test
    void aVeryLargeTemplateIsRefused() {
        String arguments = ("x".repeat(10_000) + ", ").repeat(27);

        assertThat(faults(new ScheduleKind(), SCHEDULE.replace("007", arguments + "x")))
                .singleElement()
                .satisfies(fault -> assertThat(fault.describe()).contains("spec.template", "at most 256 KiB"));
    }

    @Test
    void kubeflowsExampleIsTakenAsItIs() throws Exception {
        KindReading reading = read(
                new ScheduleKind(), Files.readString(Prerequisites.here().sample("kinds/spark-pi-scheduled.yaml")));

        assertThat(reading.warnings()).isEmpty();
        assertThat(Kinds.preview(new ScheduleKind(), reading.manifest(), Instant.EPOCH)
                        .get("nextRunAt")
                        .asText())
                .isEqualTo("1970-01-01T00:03:00Z");
    }

    @Test
    void aQueuesLimitsAreQuantitiesAndEachIsOptional() throws InvalidManifestException {
        assertThat(limits(QUEUE)).isEqualTo(new Limits(20, 2500L, 800L << 30, 50));
        assertThat(limits(QUEUE.replace("800Gi", "2g")).memoryBytes()).isEqualTo(2L << 30);
        assertThat(limits(QUEUE.replaceAll("spec:.*", ""))).isEqualTo(new Limits(null, null, null, null));
    }

    @ParameterizedTest
    @CsvSource({
        "2500m, 0, spec.cpu, more than 0",
        "2500m, 1e99, spec.cpu, at most",
        "2500m, lots, spec.cpu, a quantity",
        "800Gi, 800m, spec.memory, with its unit",
        "800Gi, 800, spec.memory, with its unit",
        "50}, 20001}, spec.maxWaiting, at most 20000"
    })
    void aFaultInAQueueNamesItsField(String good, String bad, String field, String cure) {
        assertThat(faults(new QueueKind(), QUEUE.replace(good, bad)))
                .singleElement()
                .satisfies(fault -> {
                    assertThat(fault.field()).isEqualTo(field);
                    assertThat(fault.message()).contains(cure);
                });
    }

    private static Limits limits(String manifest) throws InvalidManifestException {
        return RecordJson.mapper()
                .convertValue(read(new QueueKind(), manifest).manifest().spec(), Limits.class);
    }

    private static List<Fault> faults(Kind<?, ?> kind, String manifest) {
        return catchThrowableOfType(InvalidManifestException.class, () -> read(kind, manifest))
                .faults();
    }

    private static KindReading read(Kind<?, ?> kind, String manifest) throws InvalidManifestException {
        return Kinds.read(kind, TextNode.valueOf(manifest), OPTIONS, ReaderSettings.DEFAULT)
                .orElseThrow();
    }
}
