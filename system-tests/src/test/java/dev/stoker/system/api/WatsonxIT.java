package dev.stoker.system.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.Script;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import dev.stoker.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;

/** What a script that was written for watsonx.data sees. */
class WatsonxIT extends SystemTest {

    private final Api script = api.with("AuthInstanceId", "1234").with("Content-Type", "application/json");

    private String engine(String version) {
        return "/lakehouse/api/" + version + "/spark_engines/" + namespace + "/applications";
    }

    private String submit(String version, Object payload) {
        JsonNode accepted =
                script.send("POST", engine(version), payload).expect(201).json();
        assertThat(accepted.get("state").asText()).isEqualTo("accepted");
        return accepted.get("id").asText();
    }

    private JsonNode awaitState(String id, String state) {
        Waits.await(id + " " + state)
                .until(
                        () -> script.get(engine("v3") + "/" + id + "/state")
                                .expect(200)
                                .json()
                                .get("state")
                                .asText(),
                        state::equals);
        return script.get(engine("v3") + "/" + id).expect(200).json();
    }

    private List<String> listed(String query) {
        return script.get(engine("v3") + query).expect(200).json().findValuesAsText("id");
    }

    private static ObjectNode own() {
        ObjectNode payload = RecordJson.mapper().createObjectNode();
        payload.putObject("application_details")
                .put("application", "/jobs/report.py")
                .putObject("conf")
                .put("spark.hadoop.fs.s3a.secret.key", "hunter22");
        return payload;
    }

    /** The sample on IBM's page that shows this field. */
    private static ObjectNode published(String field) throws IOException {
        String page = Files.readString(Prerequisites.here().sample("background/watsonx-payload-options.txt"));
        int start = page.lastIndexOf("\n{", page.indexOf('"' + field + '"'));
        return RecordJson.mapper().createParser(page.substring(start)).readValueAsTree();
    }

    @Scenario
    void anApplicationIsSubmittedListedAndStoppedInBothVersions() {
        String finishing = submit("v3", own());
        String stopped = submit("v2", own());
        assertThat(awaitState(finishing, "running").toString())
                .contains("/jobs/report.py")
                .doesNotContain("hunter22");
        assertThat(awaitState(finishing, State.RUNNING).name()).isEqualTo(finishing);

        node.exit(awaitDriver(finishing, 1), 0);
        script.send("DELETE", engine("v2") + "?application_id=" + stopped, "").expect(204);

        assertThat(awaitState(finishing, "finished").has("finish_time")).isTrue();
        awaitState(stopped, "stopped");
        script.send("DELETE", engine("v3") + "/" + stopped, "").expect(204);
        script.send("DELETE", engine("v3") + "/absent", "").expect(404);
        assertThat(listed("?state=finished")).containsExactly(finishing);
        assertThat(script.get(engine("v2") + "/" + finishing)
                        .json()
                        .get("return_code")
                        .textValue())
                .isEqualTo("0");
    }

    @Scenario
    void thePublishedIdempotentPayloadRunsOnceHoweverOftenItIsSent() throws IOException {
        ObjectNode payload = published("idempotency_key");

        String id = submit("v3", payload);
        assertThat(List.of(submit("v3", payload), submit("v2", payload))).containsOnly(id);

        assertThat(listed("")).containsExactly(id);
        assertThat(awaitDriver(id, 1).getSpec().getVolumes())
                .anyMatch(volume -> volume.getPersistentVolumeClaim() != null
                        && volume.getPersistentVolumeClaim().getClaimName().startsWith("app-vol"));
        script.send("POST", engine("v3"), payload.put("idempotency_key", "k".repeat(65)))
                .expect(400);
    }

    @Scenario
    void thePublishedTimeoutEndsTheRun() throws IOException {
        String id = submit("v3", published("timeout_in_seconds"));

        JsonNode failed = awaitState(id, "failed");

        assertThat(failed.at("/state_details/0/code").asText()).isEqualTo("TimedOut");
        assertThat(Instant.parse(failed.get("failed_time").asText()))
                .isAfterOrEqualTo(
                        Instant.parse(failed.get("auto_termination_time").asText()));
    }

    @Scenario
    void thePublishedRetryWaitsItsIntervalFromTheFailedRunsStart() throws IOException {
        String id = submit("v3", published("max_retries"));
        awaitState(id, "running");

        node.exit(awaitDriver(id, 1), 1);

        ApplicationStatus waiting = awaitState(id, State.RESTARTING);
        ApplicationStatus.Attempt failed = waiting.attempts().get(0);
        assertThat(waiting.nextAttemptAt())
                .isIn(failed.requestedAt().plusSeconds(30), failed.startedAt().plusSeconds(30));
        assertThat(awaitState(id, "accepted").get("max_retries").textValue()).isEqualTo("3");
    }

    @Scenario
    void retriesAreCountedAndWithoutThemAnApplicationRunsOnce() {
        ObjectNode payload = own();
        payload.withObject("/application_details/conf")
                .put("spark.kubernetes.driver.annotation." + Script.ANNOTATION, "exit:1");

        String once = submit("v3", payload);
        String retried = submit("v3", payload.put("max_retries", "3"));

        assertThat(awaitState(once, "failed").get("retry_attempt").textValue()).isEqualTo("0");
        assertThat(awaitState(retried, "failed").get("retry_attempt").textValue())
                .isEqualTo("3");
    }

    @Scenario
    void aVersionThatDoesNotRunIsNotEchoed() {
        String applications = "/lakehouse/api/v3/spark_engines/" + namespace + "/applications";
        String payload =
                "{\"application_details\": {\"application\": \"/a.py\", \"runtime\": {\"spark_version\": \"3.4\"}}}";
        String id = api.send("POST", applications, payload)
                .expect(201)
                .json()
                .path("id")
                .asText();

        JsonNode details = api.get(applications + "/" + id).expect(200).json();

        assertThat(details.findValuesAsText("spark_version")).hasSize(3).containsOnly("4.0.1");
        assertThat(details.path("state_details").toString()).contains("has none for this version");
    }
}
