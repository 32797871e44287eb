package dev.stoker.gateway.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client;
import dev.stoker.gateway.testing.Client.Reply;
import dev.stoker.gateway.testing.GatewayFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class AccessControlTest extends GatewayFixture {

    private static final String PAYLOAD = "{\"application_details\":{\"application\":\"/app.py\"}}";

    private record Call(String method, String path, String body) {}

    private List<Call> everyRoute() {
        String engine = "/lakehouse/api/v3/spark_engines/" + namespace + "/applications";
        String instance = "/v3/analytics_engines/" + namespace + "/spark_applications";
        List<Call> calls = new ArrayList<>(List.of(
                new Call("POST", APPLICATIONS, manifest("etl")),
                new Call("PUT", APPLICATIONS + "?dryRun=true", manifest("etl")),
                new Call("DELETE", path("etl"), ""),
                new Call("POST", engine, PAYLOAD),
                new Call("POST", instance, PAYLOAD),
                new Call("DELETE", instance + "/etl", ""),
                new Call("DELETE", engine + "/etl", ""),
                new Call("DELETE", engine + "?application_id=etl", "")));
        Stream.of("stop", "restart", "suspend", "resume")
                .forEach(action -> calls.add(new Call("POST", path("etl") + "/" + action, "")));
        Stream.of(APPLICATIONS, "/api/v1/counts", "/api/v1/preemptions", "/api/v1/watch", "/api/v1/transitions")
                .forEach(list -> calls.add(new Call("GET", list + "?namespace=" + namespace, "")));
        Stream.of(
                        path("etl"),
                        path("absent"),
                        path("etl/events"),
                        path("etl/spec"),
                        path("etl/logs"),
                        instance,
                        instance + "/etl",
                        instance + "/etl/state",
                        engine,
                        engine + "/etl",
                        engine + "/etl/state")
                .forEach(path -> calls.add(new Call("GET", path, "")));
        return calls;
    }

    private void everyRouteIs(int code, Client client) {
        broker.statuses(new App(namespace, "etl").running());
        everyRoute().forEach(call -> client.send(call.method(), call.path(), call.body())
                .problem(code));
        assertThat(published(Topic.SUBMIT)).isEmpty();
    }

    private String userWith(String group, String... verbs) {
        return kubernetes.user(asked -> asked.path("group").asText().equals(group)
                && List.of(verbs).contains(asked.get("verb").asText()));
    }

    @Test
    void everyRouteNeedsAGoodToken() {
        everyRouteIs(401, stranger);
        everyRouteIs(401, stranger.as("unknown"));
        assertThat(stranger.get("/q/openapi").header("WWW-Authenticate")).startsWith("Bearer");
    }

    @Test
    void everyRouteRefusesAMemberOfAnotherNamespace() {
        everyRouteIs(403, stranger.as(kubernetes.member("elsewhere")));
    }

    @Test
    void withoutKubernetesNothingIsAllowedAndTheRefusalIsNotRemembered() {
        Client member = stranger.as(kubernetes.member(namespace));
        kubernetes.down(true);
        everyRouteIs(503, member);

        kubernetes.down(false);
        member.get(path("etl")).json(200);
    }

    @Test
    void whileKubernetesHangsOnlyAFewRequestsKeepTheirThreads() {
        Client member = stranger.as(kubernetes.member(namespace));
        admin.get(path("absent")).problem(404);
        CompletableFuture<Void> hang = kubernetes.hold("subjectaccessreviews");
        List<CompletableFuture<Reply>> replies = Stream.generate(() -> member.begin("GET", path("absent"), ""))
                .limit(ReviewBulkhead.MAX_LONG_WAITS + 10)
                .toList();
        try {
            soon().until(() ->
                    replies.stream().filter(CompletableFuture::isDone).count() >= 10);
        } finally {
            hang.complete(null);
        }

        assertThat(replies.stream().collect(groupingBy(reply -> reply.join().code(), counting())))
                .isEqualTo(Map.of(503, 10L, 404, (long) ReviewBulkhead.MAX_LONG_WAITS));
    }

    @Test
    void aListShowsOnlyWhatTheCallerMaySee() {
        broker.statuses(new App(namespace, "mine").running(), new App(namespace + "-other", "theirs").running());
        Client member = stranger.with("Cookie", AccessControl.COOKIE + "=" + kubernetes.member(namespace));

        assertThat(member.get(APPLICATIONS).json(200).get("items").findValuesAsText("name"))
                .containsExactly("mine");
        assertThat(member.get("/api/v1/counts").json(200).get("RUNNING").asInt())
                .isEqualTo(1);
    }

    @Test
    void eachVerbGrantsItsOwnAndEitherGroupCounts() {
        broker.statuses(new App(namespace, "etl").succeeded(true));
        Client reader = stranger.as(userWith("spark.apache.org", "get", "list"));
        Client creator = stranger.as(userWith("sparkoperator.k8s.io", "create")).with("Prefer", "respond-async");
        Client patcher = stranger.as(userWith("sparkoperator.k8s.io", "patch")).with("Prefer", "respond-async");

        reader.get(path("etl")).json(200);
        assertThat(reader.get(path("etl/logs")).problem(403).get("detail").asText())
                .contains("pods/log");
        reader.send("POST", path("etl/stop"), "").problem(403);
        creator.send("POST", APPLICATIONS, manifest("new")).json(202);
        creator.send("PUT", APPLICATIONS, manifest("etl")).problem(403);
        patcher.send("POST", path("etl/stop"), "").json(202);
        patcher.send("PUT", APPLICATIONS, manifest("new")).problem(403);
        patcher.send("DELETE", path("etl"), "").problem(403);
    }

    @Test
    void theLogsLastLinesAreOnlyForThoseWhoMayReadLogs() throws Exception {
        ApplicationStatus failed = new App(namespace, "etl").failed(State.FAILED, "last words", true);
        broker.statuses(failed);
        Client client = stranger.as(userWith("spark.apache.org", "get", "list", "watch", "patch"));
        CompletableFuture<Reply> stop = client.begin("POST", path("etl/stop"), "");
        answer(nextRequest(), Result.UNCHANGED, failed);
        String watched;
        try (BufferedReader events = new BufferedReader(new InputStreamReader(
                client.open("/api/v1/watch?namespace=" + namespace).body(), UTF_8))) {
            watched = events.lines()
                    .filter(line -> line.startsWith("data:"))
                    .findFirst()
                    .orElseThrow();
        }

        assertThat(List.of(
                        client.get(path("etl")).body(),
                        client.get(APPLICATIONS + "?namespace=" + namespace).body(),
                        stop.join().body(),
                        watched))
                .allSatisfy(text -> assertThat(text).contains("DriverError").doesNotContain("last words"));
        assertThat(admin.get(path("etl")).body()).contains("last words");
    }

    @Test
    void aRightOnOneNameHoldsForThatNameAlone() {
        broker.statuses(new App(namespace, "etl").running(), new App(namespace, "other").running());
        Client client =
                stranger.as(kubernetes.user(asked -> asked.path("name").asText().equals("etl")));

        client.get(path("etl")).json(200);
        client.get(path("other")).problem(403);
    }

    @Test
    void aWatchShowsOnlyWhatTheCallerMaySeeAndIsCutOffWithTheirToken() throws IOException {
        String token = kubernetes.member(namespace);
        try (BufferedReader events = new BufferedReader(
                new InputStreamReader(stranger.as(token).open("/api/v1/watch").body(), UTF_8))) {
            broker.statuses(new App(namespace + "-other", "theirs").running(), new App(namespace, "mine").running());
            assertThat(events.lines()
                            .filter(line -> line.startsWith("data:"))
                            .findFirst()
                            .orElseThrow())
                    .contains("\"mine\"");

            kubernetes.revoke(token);

            assertThatThrownBy(() -> events.transferTo(Writer.nullWriter())).isInstanceOf(IOException.class);
        }
    }

    @Test
    void anotherSiteCannotWriteWithTheVisitorsCookie() {
        Client visitor =
                stranger.with("Cookie", AccessControl.COOKIE + "=admin").with("Prefer", "respond-async");

        visitor.with("Origin", "https://other.example")
                .send("POST", APPLICATIONS, manifest("etl"))
                .problem(403);
        assertThat(published(Topic.SUBMIT)).isEmpty();
        visitor.with("Origin", "http://" + base.getAuthority())
                .send("POST", APPLICATIONS, manifest("etl"))
                .json(202);
    }
}
