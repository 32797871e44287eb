package dev.stoker.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.Topic;
import dev.stoker.gateway.testing.App;
import dev.stoker.gateway.testing.Client;
import dev.stoker.gateway.testing.GatewayFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class QueueMembersTest extends GatewayFixture {
    private App urgent;
    private String members;

    @BeforeEach
    void fillAQueue() {
        urgent = new App(namespace, "urgent");
        members = APPLICATIONS + "?namespace=" + namespace + "&queue=default";
        broker.statuses(
                new App(namespace, "late").label("team", "ads").waiting("default", 0, 20),
                new App(namespace, "holder").admitted("default", 5),
                new App(namespace, "early-b").waiting("default", 0, 10),
                new App(namespace, "early-a").waiting("default", 0, 10),
                urgent.waiting("default", 5, 30),
                new App(namespace, "elsewhere").waiting("other", 9, 0),
                new App("not-" + namespace, "stranger").waiting("default", 9, 0),
                new App(namespace, "unqueued").running());
    }

    private static List<String> places(JsonNode page) {
        return page.get("items")
                .valueStream()
                .map(item ->
                        item.get("name").asText() + item.at("/queue/position").asText())
                .toList();
    }

    @Test
    void thoseThatWaitComeFirstInTheQueuesOrder() {
        assertThat(places(admin.get(members).json(200)))
                .containsExactly("urgent1", "early-a2", "early-b3", "late4", "holder");
        assertThat(places(admin.get(members + "&waiting=false").json(200))).containsExactly("holder");
        assertThat(places(admin.get(members + "&waiting&label=team").json(200))).containsExactly("late4");
        assertThat(admin.get(members.replace("applications", "counts"))
                        .json(200)
                        .get("ACCEPTED")
                        .asInt())
                .isEqualTo(4);
    }

    @Test
    void aCursorOutlivesItsApplication() {
        JsonNode first = admin.get(members + "&limit=1").json(200);
        broker.tombstone(Topic.STATUS, urgent.key);

        assertThat(places(admin.get(
                                members + "&limit=2&cursor=" + first.get("next").asText())
                        .json(200)))
                .containsExactly("early-a1", "early-b2");
    }

    @Test
    void everyAnswerHasThePositionOfThatMoment() throws Exception {
        broker.statuses(urgent.admitted("default", 40));

        assertThat(admin.get(path("late")).json(200).at("/queue/position").asInt())
                .isEqualTo(3);
        assertThat(places(admin.get(APPLICATIONS + "?name=late&namespace=" + namespace)
                        .json(200)))
                .containsExactly("late3");
        try (BufferedReader events = new BufferedReader(new InputStreamReader(
                admin.open("/api/v1/watch?name=late&namespace=" + namespace).body(), UTF_8))) {
            assertThat(events.lines()
                            .filter(line -> line.startsWith("data: "))
                            .findFirst()
                            .orElseThrow())
                    .contains("\"position\":3,");
        }

        CompletableFuture<Client.Reply> reply = admin.begin("POST", APPLICATIONS, manifest("new"));
        ApplicationStatus joined = new App(namespace, "new").waiting("default", 0, 50);
        answer(nextRequest(), RequestAnswered.Result.CREATED, joined);
        broker.statuses(joined);
        assertThat(reply.join().json(201).at("/queue/position").asInt()).isEqualTo(4);
    }

    @Test
    void aMistakeNamesItsParameter() {
        assertThat(admin.get(APPLICATIONS + "?queue=default").faultyField()).isEqualTo("queue");
        assertThat(admin.get(APPLICATIONS + "?waiting").faultyField()).isEqualTo("waiting");
        assertThat(admin.get(members + "&cursor=YS8xL2Ivc29tZQ").faultyField()).isEqualTo("cursor");
        readerOf("sparkqueues").get(members).problem(403);
    }

    @Test
    void oneThatItsQueueRefusedHasNoAttemptAndEveryRouteCopes() {
        broker.statuses(new App(namespace, "huge").refused());
        String watsonx = "/lakehouse/api/v2/spark_engines/" + namespace + "/applications/huge";

        assertThat(admin.get(path("huge") + "/logs?follow").header("Stoker-Log-Source"))
                .isEqualTo("none");
        assertThat(admin.get(path("huge") + "/logs?attempt=1")
                        .problem(404)
                        .get("detail")
                        .asText())
                .endsWith("it has had none.");
        assertThat(admin.get(watsonx).json(200).get("state").asText()).isEqualTo("failed");
    }
}
