package dev.stoker.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.Topic;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client;
import dev.stoker.gateway.testing.Client.Reply;
import io.quarkus.test.junit.QuarkusTest;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The gateway has no line about reminders: the test kind is on the class path, and the real engine answers. */
@QuarkusTest
class RegisteredKindTest extends EngineFixture {
    private static final String REMINDERS = "/api/v1/reminders";

    private String reminder(String name, String afterMillis) {
        return """
                apiVersion: test.stoker.dev/v1
                kind: Reminder
                metadata: {name: %s, namespace: %s, labels: {drink: %s}}
                spec: {afterMillis: %s, text: It is ready}
                """.formatted(name, namespace, name, afterMillis);
    }

    private String at(String name) {
        return REMINDERS + "/" + namespace + "/" + name;
    }

    private void create(String name) {
        write(admin, "POST", REMINDERS, reminder(name, "500")).json(201);
    }

    private static String nextData(BufferedReader events) {
        return events.lines()
                .filter(line -> line.startsWith("data: "))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void itIsCreatedReadAppliedAndDeleted() {
        Reply created = write(admin, "POST", REMINDERS, reminder("tea", "500"));

        assertThat(created.json(201).get("result").asText()).isEqualTo("CREATED");
        assertThat(created.header("Location")).isEqualTo(at("tea"));
        assertThat(admin.get(at("tea")).json(200).get("uid"))
                .isEqualTo(created.json(201).get("uid"));

        write(admin, "POST", REMINDERS, reminder("tea", "900")).problem(409);
        assertThat(write(admin, "PUT", REMINDERS, reminder("tea", "900"))
                        .json(200)
                        .get("result")
                        .asText())
                .isEqualTo("UPDATED");

        write(admin, "DELETE", at("tea"), "").json(200);
        assertThat(admin.get(at("tea")).problem(404).get("detail").asText()).startsWith("There is no Reminder \"tea\"");
        write(admin, "DELETE", at("tea"), "").problem(404);
    }

    @Test
    void itsWatchShowsItsTimerFireAndItsRemoval() throws IOException {
        create("tea");
        try (BufferedReader events = new BufferedReader(new InputStreamReader(
                admin.open("/api/v1/watch/reminders?namespace=" + namespace).body(), UTF_8))) {
            assertThat(nextData(events)).contains("\"rung\":0");

            broker.statuses(new App(namespace, "tea").running());
            gc.pass(Duration.ofSeconds(1));
            assertThat(nextData(events)).contains("\"rung\":1");
            assertThat(admin.get(at("tea/events")).json(200).findValuesAsText("reason"))
                    .contains("Rang");

            write(admin, "DELETE", at("tea"), "").json(200);
            assertThat(events.lines().anyMatch("event: removed"::equals)).isTrue();
            assertThat(nextData(events)).isEqualTo("data: {\"namespace\":\"" + namespace + "\",\"name\":\"tea\"}");
        }
    }

    @Test
    void itsOwnActionsAreRoutesAndNoOthers() {
        create("tea");

        assertThat(write(admin, "POST", at("tea/snooze"), "")
                        .problem(409)
                        .get("detail")
                        .asText())
                .contains("not rung yet");
        gc.pass(Duration.ofSeconds(1));
        assertThat(write(admin, "POST", at("tea/snooze"), "")
                        .json(200)
                        .at("/status/ringsAt")
                        .isTextual())
                .isTrue();

        admin.send("POST", at("tea/stop"), "").problem(404);
        admin.get(at("tea/snooze")).problem(405);
        assertThat(admin.get(at("tea/")).code()).isEqualTo(200);
        assertThat(admin.get(REMINDERS + "/").header("Content-Type"))
                .isEqualTo(admin.get("/api/v1/counts").header("Content-Type"));
        assertThat(admin.send("OPTIONS", at("tea"), "").header("Allow")).isEqualTo("DELETE, GET, HEAD, OPTIONS");
        assertThat(admin.send("HEAD", at("tea"), "").code()).isEqualTo(200);
    }

    @Test
    void itsListIsFilteredPagedAndApartFromApplicationsOfTheSameName() {
        create("tea");
        create("coffee");
        broker.statuses(new App(namespace, "tea").running());
        String list = REMINDERS + "?namespace=" + namespace;

        JsonNode first = admin.get(list + "&limit=1").json(200);
        assertThat(first.findValuesAsText("name")).containsExactly("coffee");
        assertThat(admin.get(list + "&cursor=" + first.get("next").asText())
                        .json(200)
                        .findValuesAsText("name"))
                .containsExactly("tea");
        assertThat(admin.get(list + "&label=drink%3Dtea").json(200).findValuesAsText("name"))
                .containsExactly("tea");
        assertThat(admin.get(APPLICATIONS + "?namespace=" + namespace).json(200).findValuesAsText("type"))
                .containsExactly("ApplicationStatus");

        write(admin, "DELETE", at("tea"), "").json(200);
        admin.get(path("tea")).json(200);
    }

    @Test
    void onlyRightsOnItsOwnGroupAndPluralCount() {
        Client own = stranger.as(
                kubernetes.user(asked -> asked.path("group").asText().equals("test.stoker.dev")
                        && asked.path("resource").asText().equals("reminders")
                        && asked.path("namespace").asText().equals(namespace)));
        Client other = stranger.as(
                kubernetes.user(asked -> asked.path("resource").asText().equals("sparkapplications")));

        assertThat(other.send("POST", REMINDERS, reminder("tea", "500"))
                        .problem(403)
                        .get("detail")
                        .asText())
                .contains("may not create reminders.test.stoker.dev");
        assertThat(other.send("POST", APPLICATIONS, reminder("tea", "500")).faultyField())
                .isEqualTo("kind");
        assertThat(own.send("POST", REMINDERS, manifest("etl")).faultyField()).isEqualTo("kind");
        assertThat(published(Topic.SUBMIT)).isEmpty();

        write(own, "POST", REMINDERS, reminder("tea", "500")).json(201);
        assertThat(own.get(REMINDERS).json(200).get("items")).hasSize(1);
        assertThat(other.get(REMINDERS).json(200).get("items")).isEmpty();
        other.get(at("tea")).problem(403);
        other.get(at("tea/events")).problem(403);
        other.get("/api/v1/watch/reminders?namespace=" + namespace).problem(403);
        other.send("POST", at("tea/snooze"), "").problem(403);
        other.send("DELETE", at("tea"), "").problem(403);
    }

    @Test
    void aBadManifestAndADryRunPublishNothing() {
        assertThat(admin.send("POST", REMINDERS, reminder("tea", "soon")).faultyField())
                .isEqualTo("spec.afterMillis");
        assertThat(admin.send("POST", REMINDERS + "?dryRun", reminder("tea", "500"))
                        .json(200)
                        .at("/spec/afterMillis")
                        .asInt())
                .isEqualTo(500);

        assertThat(published(Topic.SUBMIT)).isEmpty();
    }
}
