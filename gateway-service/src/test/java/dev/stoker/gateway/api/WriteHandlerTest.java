package dev.stoker.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.Topic;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client;
import dev.stoker.gateway.testing.Client.Reply;
import dev.stoker.gateway.testing.GatewayFixture;
import dev.stoker.spec.Fault;
import dev.stoker.spec.ManifestReader;
import io.quarkus.test.junit.QuarkusTest;
import java.io.ByteArrayInputStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class WriteHandlerTest extends GatewayFixture {

    private static final Fault TYPO =
            new Fault("spec.executor.instanses", "unknown field, ignored; did you mean instances?", 12);

    @Test
    void aWriteAnswersOnlyOnceAGetShowsIt() throws Exception {
        CompletableFuture<Reply> reply = admin.begin("POST", APPLICATIONS, manifest("etl"));
        Published asked = nextRequest();
        ApplicationStatus status = new App(namespace, "etl").accepted();

        answer(asked, Result.CREATED, status, "a warning");
        admin.get(path("etl")).problem(404);
        assertThat(reply).isNotDone();
        broker.statuses(status);

        JsonNode created = reply.join().json(201);
        assertThat(created.get("uid").asText()).isEqualTo(status.uid());
        assertThat(created.get("result").asText()).isEqualTo("CREATED");
        assertThat(created.at("/warnings/0").asText()).isEqualTo("a warning");
        assertThat(reply.join().header("Location")).isEqualTo(path("etl"));
        assertThat(RecordJson.read(admin.get(path("etl")).body().getBytes(UTF_8), ApplicationStatus.class))
                .contains(status);
    }

    @Test
    void anApplicationThatIsGoneBeforeItsAnswerStillCountsAsCreated() throws Exception {
        CompletableFuture<Reply> reply = admin.begin("POST", APPLICATIONS, manifest("brief"));
        Published asked = nextRequest();
        ApplicationStatus status = new App(namespace, "brief").accepted();
        broker.statuses(status);
        broker.tombstone(Topic.STATUS, status.key());

        answer(asked, Result.CREATED, status);

        assertThat(reply.join().code()).isEqualTo(201);
    }

    @Test
    void theRequestCarriesTheTextAsSentWithAllThatShapesItsReading() throws Exception {
        String text = manifest("${JOB}").replace("  namespace: " + namespace + "\n", "");
        admin.with("Idempotency-Key", "\"k-1\"")
                .with("Prefer", "wait=5, respond-async")
                .with("Stoker-Request-Id", "mine")
                .send("PUT", APPLICATIONS + "?var.JOB=nightly&var.job=a%26b&namespace=" + namespace, text)
                .json(202);

        Published asked = nextRequest();
        assertThat(asked.key()).isEqualTo(new ApplicationKey(namespace, "nightly"));
        assertThat(asked.request())
                .isEqualTo(new Request.SubmitRequested(
                        "mine",
                        Request.Mode.APPLY,
                        "k-1",
                        RecordJson.mapper().valueToTree(text),
                        namespace,
                        Map.of("JOB", "nightly", "job", "a&b"),
                        "admin",
                        null));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "application/x-www-form-urlencoded",
                "multipart/form-data; boundary=x",
                "text/plain; charset=latin1",
                "nonsense"
            })
    void theBodyIsReadAsBytesWhateverItsContentType(String type) {
        byte[] utf16 = (manifest("etl") + "  arguments: [\"é=%zz&+\"]\n").getBytes(StandardCharsets.UTF_16);

        Reply reply = admin.with("Content-Type", type)
                .with("Accept", "application/yaml")
                .begin("POST", APPLICATIONS + "?dryRun=true", BodyPublishers.ofByteArray(utf16))
                .join();

        assertThat(reply.json(200).at("/spec/workload/arguments/0").asText()).isEqualTo("é=%zz&+");
    }

    @Test
    void aDryRunWarnsRedactsAndPublishesNothing() {
        String text = manifest("etl") + "  imagePulPolicy: Always\n  sparkConf:\n    spark.db.password: hunter22\n";

        Reply reply = admin.send("POST", APPLICATIONS + "?dryRun", text);

        assertThat(reply.json(200).get("warnings").toString()).contains("spec.imagePulPolicy");
        assertThat(reply.body()).contains("spark.db.password").doesNotContain("hunter22");
        assertThat(admin.send("POST", APPLICATIONS + "?dryRun=All", text).faultyField())
                .isEqualTo("dryRun");
        for (String spelling : List.of("dryRun", "dry-run", "dry_run")) {
            String query = "?" + spelling + "=true";
            admin.send("POST", APPLICATIONS + query, text).json(200);
            assertThat(admin.send("DELETE", path("etl") + query, "").faultyField())
                    .isEqualTo("dryRun");
            assertThat(admin.send("POST", path("etl") + "/stop" + query, "").faultyField())
                    .isEqualTo("dryRun");
        }
        assertThat(published(Topic.SUBMIT)).isEmpty();
    }

    @Test
    void aBadManifestGetsEveryFaultWithItsField() {
        String text = manifest("etl") + "  driver:\n    memory: lots\n  executor:\n    instances: many\n";

        assertThat(admin.send("POST", APPLICATIONS, text)
                        .problem(400)
                        .get("errors")
                        .findValuesAsText("field"))
                .contains("spec.driver.memory", "spec.executor.instances");
        assertThat(admin.send("POST", APPLICATIONS, "")
                        .problem(400)
                        .get("detail")
                        .asText())
                .contains("empty");
    }

    @Test
    void aBodyPastTheLimitIsRefusedWithOrWithoutALength() {
        byte[] huge = "#".repeat(3 * 1024 * 1024).getBytes(UTF_8);

        admin.begin("POST", APPLICATIONS, BodyPublishers.ofByteArray(huge))
                .join()
                .problem(413);
        admin.begin("POST", APPLICATIONS, BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(huge)))
                .join()
                .problem(413);

        String largest = manifest("etl")
                + "#".repeat(ManifestReader.MAX_BYTES - manifest("etl").length());
        admin.send("POST", APPLICATIONS + "?dryRun", largest).json(200);
    }

    @ParameterizedTest
    @CsvSource({"UPDATED,200", "UNCHANGED,200", "REPEATED,200", "CONFLICT,409", "INVALID,400"})
    void gcsAnswerDecidesTheStatusCode(Result result, int code) throws Exception {
        ApplicationStatus status = new App(namespace, "etl").accepted();
        broker.statuses(status);
        CompletableFuture<Reply> reply = admin.begin("PUT", APPLICATIONS, manifest("etl"));

        answer(nextRequest(), result, status);

        assertThat(reply.join().json(code).toString()).contains(result.name());
    }

    @Test
    void anAnswerAboutAnotherApplicationIsNotHandedOutAndSilenceIs202() throws Exception {
        CompletableFuture<Reply> reply = admin.begin("POST", APPLICATIONS, manifest("etl"));
        Published asked = nextRequest();

        answer(new Published(new ApplicationKey("other", "etl"), asked.request()), Result.CONFLICT, null);

        JsonNode pending = reply.join().json(202);
        assertThat(pending.get("result").asText()).isEqualTo("PENDING");
        assertThat(pending.get("requestId").asText()).isEqualTo(asked.request().requestId());
    }

    @ParameterizedTest
    @CsvSource({
        "POST,/stop?force=true,StopRequested,true",
        "POST,/restart,RestartRequested,false",
        "POST,/suspend,SuspendRequested,false",
        "POST,/resume,ResumeRequested,false",
        "DELETE,?force=true,DeleteRequested,true"
    })
    void eachCommandIsItsRequest(String method, String suffix, String type, boolean force) throws Exception {
        CompletableFuture<Reply> reply = admin.begin(method, path("etl") + suffix, "");
        Published asked = nextRequest();

        answer(asked, Result.NOT_FOUND, null);

        reply.join().problem(404);
        JsonNode request = RecordJson.mapper().valueToTree(asked.request());
        assertThat(request.get("type").asText()).isEqualTo(type);
        assertThat(request.path("force").asBoolean()).isEqualTo(force);
        assertThat(request.get("user").asText()).isEqualTo("admin");
    }

    @Test
    void aDeleteThatRemovesAtOnceAnswersWhenTheApplicationIsGone() throws Exception {
        App app = new App(namespace, "etl");
        broker.statuses(app.succeeded(true));
        CompletableFuture<Reply> reply = admin.begin("DELETE", path("etl"), "");

        answer(nextRequest(), Result.DONE, null);
        admin.get(path("etl")).json(200);
        assertThat(reply).isNotDone();
        broker.tombstone(Topic.STATUS, app.key);

        assertThat(reply.join().json(200).get("name").asText()).isEqualTo("etl");
    }

    @Test
    void withoutKafkaAWriteIs503AndReadsGoOn() {
        broker.statuses(new App(namespace, "old").accepted());
        broker.trouble("no Kafka");

        admin.send("POST", APPLICATIONS, manifest("etl")).problem(503);

        admin.get(path("old")).json(200);
        assertThat(published(Topic.SUBMIT)).isEmpty();
    }

    @Test
    void aRefusalHasTheWarningsBesideTheErrors() {
        JsonNode problem = admin.send("POST", APPLICATIONS, misspelt() + "    memory: 512 megs\n")
                .problem(400);

        assertThat(problem.get("errors").findValuesAsText("line")).containsExactly("13");
        assertTellsTheTypo(problem);
    }

    @Test
    void aDryRunAndAPendingWriteTellWhereAWarningIs() {
        assertTellsTheTypo(
                admin.send("POST", APPLICATIONS + "?dryRun", misspelt()).json(200));
        assertTellsTheTypo(admin.with("Prefer", "respond-async")
                .send("POST", APPLICATIONS, misspelt())
                .json(202));
    }

    @ParameterizedTest
    @CsvSource({"CREATED,201,true", "UPDATED,200,true", "CONFLICT,409,true", "INVALID,400,false"})
    void aWarningHasItsLineAlsoWhereGcDoesNotTellIt(Result result, int code, boolean told) throws Exception {
        ApplicationStatus status = new App(namespace, "etl").accepted();
        broker.statuses(status);
        CompletableFuture<Reply> reply = admin.begin("PUT", APPLICATIONS, misspelt());

        answer(nextRequest(), result, status, told ? new String[] {TYPO.describe()} : new String[0]);

        assertTellsTheTypo(reply.join().json(code));
    }

    @Test
    void aDryRunSaysThatANameIsTakenToWhoeverMayGetIt() {
        broker.statuses(new App(namespace, "etl").accepted());
        soon().until(() -> admin.get(path("etl")).code() == 200);
        String dryRun = APPLICATIONS + "?dryRun";

        assertThat(admin.send("POST", dryRun, manifest("etl")).json(200).get("exists"))
                .hasToString("true");
        assertThat(admin.send("POST", dryRun, manifest("free")).json(200).has("exists"))
                .isFalse();
        Client creator =
                stranger.as(kubernetes.user(asked -> asked.get("verb").asText().equals("create")));
        assertThat(creator.send("POST", dryRun, manifest("etl")).json(200).has("exists"))
                .isFalse();
    }

    @Test
    void aGeneratedNameIsNeverTaken() {
        Client repeating = admin.with("Idempotency-Key", "night");
        String text = manifest("etl-").replace("  name:", "  generateName:");
        String name = repeating
                .send("POST", APPLICATIONS + "?dryRun", text)
                .json(200)
                .get("name")
                .asText();
        broker.statuses(new App(namespace, name).accepted());
        soon().until(() -> admin.get(path(name)).code() == 200);

        JsonNode again = repeating.send("POST", APPLICATIONS + "?dryRun", text).json(200);

        assertThat(again.get("name").asText()).isEqualTo(name);
        assertThat(again.has("exists")).isFalse();
    }

    private String misspelt() {
        return manifest("etl") + "  executor:\n    instanses: 1\n";
    }

    private static void assertTellsTheTypo(JsonNode answer) {
        assertThat(answer.get("warnings")).isEqualTo(RecordJson.mapper().valueToTree(List.of(TYPO.describe())));
        assertThat(answer.get("warningDetails")).isEqualTo(RecordJson.mapper().valueToTree(List.of(TYPO)));
    }
}
