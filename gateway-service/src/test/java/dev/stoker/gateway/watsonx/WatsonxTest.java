package dev.stoker.gateway.watsonx;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client.Reply;
import dev.stoker.gateway.testing.GatewayFixture;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Secrets;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class WatsonxTest extends GatewayFixture {

    private static final String PAYLOAD = """
            {"application_details": {"application": "/jobs/etl.py", "conf": {"spark.app.name": "Nightly", "spark.db.password": "hunter22"}},
             "max_retries": 3, "timeout_in_seconds": "10"}
            """;

    private String engine(String version) {
        return "/lakehouse/api/" + version + "/spark_engines/" + namespace + "/applications";
    }

    private String instance() {
        return "/v3/analytics_engines/" + namespace + "/spark_applications";
    }

    private List<String> ids(String query) {
        return admin.get(engine("v3") + "?" + query)
                .json(200)
                .get("applications")
                .findValuesAsText("id");
    }

    @ParameterizedTest
    @CsvSource({"v2,CREATED", "v3,REPEATED"})
    void aSubmissionAndItsRepeatAreAcceptedUnderTheApplicationsName(String version, Result result) throws Exception {
        CompletableFuture<Reply> reply = admin.begin("POST", engine(version), PAYLOAD);
        Published asked = nextRequest();
        ApplicationStatus status = new App(namespace, asked.key().name()).running();
        broker.statuses(status);

        answer(asked, result, status);

        JsonNode accepted = reply.join().json(201);
        assertThat(asked.key().namespace()).isEqualTo(namespace);
        assertThat(accepted.get("id").asText()).isEqualTo(asked.key().name());
        assertThat(accepted.get("state").asText()).isEqualTo("accepted");
        assertThat(accepted.has("application_id")).isEqualTo(version.equals("v2"));
    }

    @ParameterizedTest
    @CsvSource({"3,202", "many,400"})
    void aTypoIsToldWithItsLine(String retries, int code) {
        String payload = PAYLOAD.replace("3,", "\"" + retries + "\",").replace("timeout_in", "timout_in");

        JsonNode answer = admin.with("Prefer", "respond-async")
                .send("POST", engine("v3"), payload)
                .json(code);

        assertThat(answer.at("/warnings/0").asText()).startsWith("timout_in_seconds: unknown field");
        assertThat(answer.at("/warningDetails/0/line").asInt()).isEqualTo(2);
    }

    @Test
    void otherManifestsAndVersionsAreRefused() {
        assertThat(admin.send("POST", engine("v3"), manifest("etl")).faultyField())
                .isEqualTo("application_details");
        admin.send("POST", engine("v4"), PAYLOAD).problem(404);
        assertThat(admin.send("DELETE", engine("v2"), "").faultyField()).isEqualTo("application_id");
        assertThat(published(Topic.SUBMIT)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"POST,?dryRun=true", "POST,?dry_run=true", "DELETE,/etl?dryRun", "DELETE,?application_id=etl&dry-run"})
    void aDryRunIsRefusedAndNotCarriedOut(String method, String rest) {
        assertThat(admin.send(method, engine("v3") + rest, PAYLOAD).faultyField())
                .isEqualTo("dryRun");
        assertThat(published(Topic.SUBMIT)).isEmpty();
    }

    @Test
    void theDetailsAreInItsOwnWordsAndTypes() throws Exception {
        App app = new App(namespace, "etl");
        Reading reading = new ManifestReader(ReaderSettings.DEFAULT)
                .read(PAYLOAD.getBytes(UTF_8), new ReadOptions(namespace, Map.of(), null, "seed"));
        broker.append(
                Topic.SPECS,
                app.key,
                new PublishedSpec(
                        namespace, "etl", app.uid, Secrets.redact(reading.spec()), Secrets.redact(reading.document())));
        broker.statuses(app.running(), app.failed(State.RESTARTING, "", true));
        assertThat(admin.get(engine("v3") + "/etl/state").json(200).get("state").asText())
                .isEqualTo("accepted");
        ApplicationStatus retried = app.accepted();
        broker.statuses(app.failed(State.FAILED, "", true));

        JsonNode details = admin.get(engine("v2") + "/etl").json(200);

        assertThat(Stream.of(
                                "/state",
                                "/retry_attempt",
                                "/max_retries",
                                "/return_code",
                                "/spark_application_name",
                                "/state_details/0/code",
                                "/application_details/application",
                                "/auto_termination_time")
                        .map(field -> details.at(field).textValue()))
                .containsExactly(
                        "failed",
                        "1",
                        "3",
                        "1",
                        "Nightly",
                        "DriverError",
                        "/jobs/etl.py",
                        retried.startedAt().plusSeconds(10).toString());
        assertThat(details.get("failed_time")).isEqualTo(details.get("finish_time"));
        admin.get(engine("v3") + "/absent").problem(404);
    }

    @Test
    void listsAreFilteredByStateAndTimeAndPaged() {
        broker.statuses(new App(namespace, "first").succeeded(true));
        ApplicationStatus second = new App(namespace, "second").running();
        broker.statuses(second, new App(namespace, "third").accepted());

        assertThat(ids("state=finished,waiting")).containsExactly("third", "first");
        assertThat(ids("start_time_interval=" + second.startedAt() + ",2999-01-01T00:00:00+02:00"))
                .containsExactly("second");
        assertThat(ids("end_time_interval=BEGINNING,CURRENT")).containsExactly("first");
        assertThat(ids("start="
                        + admin.get(engine("v3") + "?limit=2")
                                .json(200)
                                .at("/next/start")
                                .asText()))
                .containsExactly("first");
        assertThat(admin.get(engine("v3") + "?end_time_interval=today").faultyField())
                .isEqualTo("end_time_interval");
    }

    @Test
    void onlyAnalyticsEngineLeavesOutAnIntervalsUpperBound() {
        ApplicationStatus running = new App(namespace, "etl").running();
        broker.statuses(running);
        String query = "start_time_interval=BEGINNING," + running.startedAt();

        assertThat(ids(query)).containsExactly("etl");
        assertThat(admin.get(instance() + "?" + query).json(200).get("applications"))
                .isEmpty();
    }

    @Test
    void linksLeadToTheApplicationAndKeepTheFiltersOfTheList() {
        broker.statuses(new App(namespace, "first").running());
        broker.statuses(new App(namespace, "second").accepted());
        broker.statuses(new App(namespace, "third").running());

        JsonNode page = admin.get(instance() + "?limit=1&state=running").json(200);
        JsonNode next = admin.get(page.at("/next/href").asText()).json(200);

        assertThat(next.findValuesAsText("id")).containsExactly("first");
        assertThat(next.has("next")).isFalse();
        assertThat(admin.get(next.at("/first/href").asText()).json(200)).isEqualTo(page);
        assertThat(admin.get(next.at("/applications/0/href").asText()).json(200).findValuesAsText("id"))
                .containsExactly("first");
        assertThat(admin.get(instance() + "?start=page-two").faultyField()).isEqualTo("start");
    }

    @Test
    void aStateThatNoApplicationHasMatchesNoneAndIsWarnedOfBesideAnUnknownParameter() {
        broker.statuses(new App(namespace, "etl").running());

        JsonNode page = admin.get(instance() + "?state=auto_terminated&sort=id").json(200);

        assertThat(page.get("applications")).isEmpty();
        assertThat(page.get("warningDetails").findValuesAsText("field")).containsExactly("sort", "state");
    }

    @Test
    void anErrorStartsWithOneEntryThatTellsItAllAndKeepsTheOthers() {
        String payload = "{\"application_details\": {\"aplication\": \"/a.py\"}, \"max_retries\": \"many\"}";
        JsonNode plain = admin.send("POST", APPLICATIONS, payload).problem(400);

        JsonNode ibm = admin.send("POST", instance(), payload).problem(400);

        assertThat(ibm.at("/errors/0/message").asText())
                .contains("application_details.application: ", "max_retries: ", "aplication: unknown field");
        assertThat(ibm.at("/errors/0/field")).isEqualTo(plain.at("/errors/0/field"));
        assertThat(ibm.get("errors").findValuesAsText("message"))
                .hasSize(3)
                .endsWith(
                        plain.at("/errors/0/message").asText(),
                        plain.at("/errors/1/message").asText());
        assertThat(ibm.findValuesAsText("code")).containsOnly("bad_request");
        assertThat(ibm.get("detail")).isEqualTo(plain.get("detail"));
        assertThat(ibm.get("status_code").asInt()).isEqualTo(400);
        assertThat(plain.has("status_code")).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "GET,/lakehouse/api/v3/spark_engines/a/history_server,404,no engines",
        "GET,/v2/analytics_engines,404,no engines",
        "GET,/spark_engines/a/applications,404,/lakehouse/api/v2",
        "GET,/v3/analytics_engines/a/spark_applications/absent,404,Use the id",
        "DELETE,/v3/analytics_engines/a/spark_applications,405,does not take that method",
        "POST,/v3/analytics_engines/a/spark_applications,400,'application_details: is required'"
    })
    void whatIsNotThereIsToldWhereTheSdksLook(String method, String path, int code, String words) {
        assertThat(admin.send(method, path, "{}")
                        .problem(code)
                        .at("/errors/0/message")
                        .asText())
                .contains(words);
    }

    @Test
    void aPageOfAnotherSiteCannotSubmitToAnalyticsEngine() {
        JsonNode refusal = admin.with("Sec-Fetch-Site", "cross-site")
                .send("POST", instance(), PAYLOAD)
                .problem(403);

        assertThat(refusal.at("/errors/0/message").asText()).contains("another site");
        assertThat(published(Topic.SUBMIT)).isEmpty();
    }

    @Test
    void deleteStopsAndIsHarmlessAfterTheEnd() throws Exception {
        ApplicationStatus stopping = new App(namespace, "a").in(State.STOPPING);
        ApplicationStatus over = new App(namespace, "b").succeeded(true);
        broker.statuses(stopping, over);

        CompletableFuture<Reply> reply = admin.begin("DELETE", engine("v2") + "?application_id=a,b", "");
        Published first = nextRequest();
        answer(first, Result.DONE, stopping);
        answer(nextRequest(), Result.UNCHANGED, over);

        assertThat(first.request()).isInstanceOf(Request.StopRequested.class);
        assertThat(reply.join().code()).isEqualTo(204);
    }
}
