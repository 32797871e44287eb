package dev.stoker.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Preemption;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Topic;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.GatewayFixture;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import io.quarkus.test.junit.QuarkusTest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class QueriesTest extends GatewayFixture {

    private List<String> names(String query) {
        return namesOf(admin.get(APPLICATIONS + "?namespace=" + namespace + "&" + query)
                .json(200));
    }

    private static List<String> namesOf(JsonNode page) {
        return page.get("items").findValuesAsText("name");
    }

    @Test
    void listsAreFilteredAndNewestFirst() {
        broker.statuses(
                new App(namespace, "etl-a").label("team", "red").running(),
                new App(namespace, "etl-b").label("team", "blue").succeeded(false),
                new App(namespace, "report").accepted(),
                new App(namespace + "-other", "etl-c").running());

        assertThat(names("")).containsExactly("report", "etl-b", "etl-a");
        assertThat(names("state=running,SUCCEEDED")).containsExactly("etl-b", "etl-a");
        assertThat(names("label=team%3Dred")).containsExactly("etl-a");
        assertThat(names("search=ETL&label=team!%3Dred")).containsExactly("etl-b");
        assertThat(names("name=etl")).isEmpty();
        JsonNode counts = admin.get("/api/v1/counts?namespace=" + namespace).json(200);
        assertThat(counts.get("RUNNING").asInt()).isEqualTo(1);
        assertThat(counts.get("FAILED").asInt()).isZero();
    }

    @Test
    void pagingSkipsAndRepeatsNothingWhileApplicationsComeAndGo() {
        broker.statuses(IntStream.range(0, 5)
                .mapToObj(i -> new App(namespace, "app-" + i).accepted())
                .toArray(ApplicationStatus[]::new));
        String list = APPLICATIONS + "?limit=2&namespace=" + namespace;
        JsonNode first = admin.get(list).json(200);
        broker.statuses(new App(namespace, "newer").accepted());
        broker.tombstone(Topic.STATUS, namespace + "/app-3");

        JsonNode second =
                admin.get(list + "&cursor=" + first.get("next").asText()).json(200);
        JsonNode third =
                admin.get(list + "&cursor=" + second.get("next").asText()).json(200);

        assertThat(Stream.of(first, second, third).map(QueriesTest::namesOf))
                .containsExactly(List.of("app-4", "app-3"), List.of("app-2", "app-1"), List.of("app-0"));
        assertThat(third.get("next").isNull()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "state=DONE,state",
        "limit=0,limit",
        "limit=99999999999,limit",
        "cursor=x!,cursor",
        "cursor=YQ,cursor",
        "label=a%3D%3D%3Db,label",
        "namespace=a&namespace=b,namespace"
    })
    void aBadParameterIsNamed(String query, String field) {
        assertThat(admin.get(APPLICATIONS + "?" + query).faultyField()).isEqualTo(field);
    }

    @Test
    void unknownRoutesMethodsAndNamesAreProblemsToo() {
        admin.get("/api/v2/applications").problem(404);
        admin.send("PATCH", APPLICATIONS, "{}").problem(405);
        admin.send("POST", "/api/v1/watch", "").problem(404);
        admin.get(path("absent") + "/events").problem(404);
        admin.get(path("absent") + "/logs").problem(404);
        admin.send("POST", path("a%2Fb%0D%0Ac") + "/stop", "").problem(404);
        assertThat(published(Topic.SUBMIT)).isEmpty();
    }

    @Test
    void eventsMayComeBeforeTheirStatusAndDoNotPassToANamesake() {
        App app = new App(namespace, "etl");
        broker.append(Topic.EVENTS, app.key, app.event(App.EPOCH, "früh\nline"));
        broker.statuses(app.accepted());
        broker.append(Topic.EVENTS, app.key, app.event(App.EPOCH, "second"));
        assertThat(messages()).containsExactly("früh\nline", "second");

        App namesake = new App(namespace, "etl");
        broker.statuses(namesake.accepted());
        assertThat(messages()).isEmpty();
        broker.append(Topic.EVENTS, app.key, namesake.event(App.EPOCH, "anew"));
        assertThat(messages()).containsExactly("anew");
        assertThat(names("")).containsExactly("etl");
    }

    private List<String> messages() {
        return admin.get(path("etl") + "/events").json(200).get("items").findValuesAsText("message");
    }

    @Test
    void theSpecIsTheLatestOfThisApplication() throws Exception {
        App app = new App(namespace, "etl");
        broker.statuses(app.accepted());
        admin.get(path("etl") + "/spec").problem(503);

        for (String image : List.of("first:1", "second:2")) {
            Reading reading = new ManifestReader(ReaderSettings.DEFAULT)
                    .read(
                            manifest("etl").replace("example/spark:4", image).getBytes(UTF_8),
                            new ReadOptions(null, Map.of(), null, "seed"));
            broker.append(
                    Topic.SPECS,
                    app.key,
                    new PublishedSpec(namespace, "etl", app.uid, reading.spec(), reading.document()));
            assertThat(admin.get(path("etl") + "/spec")
                            .json(200)
                            .at("/manifest/spec/image")
                            .asText())
                    .isEqualTo(image);
        }
    }

    @Test
    void preemptionsAreNewestFirstOncePerPodAndRecent() {
        Instant now = Instant.now();
        Map<String, Instant> times =
                Map.of("late", now, "early", now.minusSeconds(60), "ancient", now.minus(Duration.ofDays(8)));
        for (String pod : List.of("late", "early", "late", "ancient")) {
            broker.append(
                    Topic.PREEMPTIONS,
                    namespace + "/etl",
                    new Preemption(
                            namespace,
                            "etl",
                            "uid",
                            1,
                            times.get(pod),
                            pod,
                            namespace + pod,
                            "driver",
                            "node",
                            Reason.PREEMPTED,
                            "cause",
                            null,
                            ""));
        }

        assertThat(admin.get("/api/v1/preemptions?namespace=" + namespace)
                        .json(200)
                        .findValuesAsText("pod"))
                .containsExactly("late", "early");
        assertThat(stranger.as(kubernetes.member("elsewhere"))
                        .get("/api/v1/preemptions")
                        .json(200)
                        .get("items"))
                .isEmpty();
    }

    @Test
    void garbageOnATopicIsADeadLetterAndChangesNothing() {
        App app = new App(namespace, "etl");
        String key = app.key.toString();
        broker.deliver(
                Topic.STATUS,
                List.of(
                        broker.record(Topic.STATUS, key, RecordJson.write(app.running())),
                        broker.record(Topic.STATUS, key, "{not json".getBytes(UTF_8)),
                        broker.record(Topic.STATUS, key, "{\"type\":\"FromALaterRelease\"}".getBytes(UTF_8)),
                        broker.record(Topic.STATUS, "wrong/key", RecordJson.write(app.succeeded(true))),
                        broker.record(Topic.STATUS, null, null)));
        for (Topic topic : List.of(Topic.EVENTS, Topic.SPECS, Topic.PREEMPTIONS, Topic.DRIVERS)) {
            broker.deliver(
                    topic, List.of(broker.record(topic, key, new byte[] {0, 1}), broker.record(topic, "x", null)));
        }

        assertThat(admin.get(path("etl")).json(200).get("state").asText()).isEqualTo("RUNNING");
        soon().until(() -> published(Topic.DEAD_LETTERS).size() == 6);
    }

    @Test
    void probesAndMetricsNeedNoToken() {
        broker.statuses(new App(namespace, "etl").running());

        stranger.get("/q/health/live").json(200);
        assertThat(stranger.get("/q/health/ready").body()).contains("read-model");
        assertThat(stranger.get("/q/metrics").body())
                .contains("stoker_applications{state=\"RUNNING\"")
                .doesNotContain(namespace);
    }
}
