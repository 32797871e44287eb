package dev.stoker.gateway.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.Topic;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client;
import dev.stoker.gateway.testing.Statuses;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ScheduleRoutesTest extends EngineFixture {
    private static final String SCHEDULES = "/api/v1/schedules";

    private String schedule(String cron) {
        return """
                apiVersion: sparkoperator.k8s.io/v1beta2
                kind: ScheduledSparkApplication
                metadata: {name: nightly, namespace: %s}
                spec:
                  schedule: "%s"
                  timeZone: Asia/Tokyo
                  template:
                    type: Java
                    image: example/spark:4
                    mainClass: example.Main
                    mainApplicationFile: local:///app.jar
                    arguments: [--password, hunter2-argument]
                    sparkConf: {spark.db.password: hunter2-setting}
                    driver: {env: [{name: API_TOKEN, value: hunter2-variable}]}
                """.formatted(namespace, cron);
    }

    private String at(String rest) {
        return SCHEDULES + "/" + namespace + "/nightly" + rest;
    }

    @Test
    void aDryRunGivesTheNextTimesAndNoSecretValue() {
        JsonNode answer =
                admin.send("POST", SCHEDULES + "?dryRun", schedule("0 2 * * *")).json(200);

        assertThat(answer.at("/status/upcoming")).hasSize(3).allMatch(time -> time.asText()
                .endsWith("T17:00:00Z"));
        assertThat(answer.toString()).contains("example.Main").doesNotContain("hunter2");
        assertThat(admin.send("POST", SCHEDULES + "?dryRun", schedule("0 25 * * *"))
                        .faultyField())
                .isEqualTo("spec.schedule");
        assertThat(published(Topic.SUBMIT)).isEmpty();
    }

    @Test
    void aBackfillsParametersReachGcWhichNamesABadOne() throws Exception {
        write(admin, "POST", SCHEDULES, schedule("0 2 * * *")).json(201);

        assertThat(write(admin, "POST", at("/backfill?from=soon&to=2025-12-03"), "")
                        .faultyField())
                .isEqualTo("from");
        assertThat(write(admin, "POST", at("/suspend"), "")
                        .json(200)
                        .get("message")
                        .asText())
                .isNotEmpty();

        JsonNode sent = admin.with("Prefer", "respond-async")
                .send("POST", at("/backfill?from=2025-12-01&to=2025-12-03T12:00%2B02:00&again&paralel=9"), "")
                .json(202);

        assertThat(sent.get("warnings").toString()).contains("did you mean parallel?");
        assertThat(RecordJson.read(published(Topic.SUBMIT).get(3).value(), Request.ActionRequested.class)
                        .orElseThrow()
                        .parameters())
                .isEqualTo(Map.of("from", "2025-12-01", "to", "2025-12-03T12:00+02:00", "again", ""));
    }

    @Test
    void aParameterThatIsTooLongOrGivenTwiceIsNotPublished() {
        assertThat(admin.send("POST", at("/backfill?from=" + "1".repeat(257)), "")
                        .faultyField())
                .isEqualTo("from");
        assertThat(admin.send("POST", at("/backfill?to=2025-12-01&to=2025-12-02"), "")
                        .faultyField())
                .isEqualTo("to");

        assertThat(published(Topic.SUBMIT)).isEmpty();
    }

    @Test
    void onlyAReaderOfApplicationsLearnsWhyARunFailedAndWhoWaits() {
        broker.status(Statuses.schedule(namespace, "nightly", false, App.EPOCH, Statuses.failedRun("run", "private")));
        broker.status(Statuses.queue(namespace, "default", "private"));
        Client outsider = readerOf("scheduledsparkapplications", "sparkqueues");
        Client insider = readerOf("scheduledsparkapplications", "sparkqueues", "sparkapplications");

        for (String path : List.of(
                at(""),
                SCHEDULES + "?namespace=" + namespace,
                "/api/v1/queues/" + namespace + "/default",
                "/api/v1/queues?namespace=" + namespace)) {
            assertThat(outsider.get(path).json(200).toString()).as(path).doesNotContain("private");
            assertThat(insider.get(path).json(200).toString()).as(path).contains("private");
            readerOf("sparkapplications").get(path).problem(403);
        }
    }

    @Test
    void aStatusWithoutItsKindsFieldsIsSkipped() {
        broker.status(Statuses.of(new ObjectKey(ScheduleStatus.KIND, namespace, "nightly"), Map.of("runs", "many")));

        admin.get(at("")).problem(404);
    }
}
