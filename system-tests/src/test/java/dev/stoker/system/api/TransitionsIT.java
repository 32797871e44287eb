package dev.stoker.system.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TransitionsIT extends SystemTest {

    private final String stream = "/api/v1/transitions?namespace=" + namespace;

    /** An event's id and data. */
    private record Received(String id, JsonNode data) {

        static Received next(Lines lines, String event) throws IOException {
            lines.next("event: " + event);
            String id = lines.next("id: ").substring("id: ".length());
            return new Received(
                    id, RecordJson.mapper().readTree(lines.next("data: ").substring("data: ".length())));
        }

        String standing() {
            return data.get("state").asText() + " " + data.path("reason").asText("-") + " " + data.get("attempt");
        }
    }

    @Test
    void aFailureComesOnceWhereTheWatchSendsItAgainAndAgain() throws IOException {
        try (Lines failures = new Lines(api, stream + "&state=FAILED");
                Lines watch = new Lines(api, "/api/v1/watch?state=FAILED&namespace=" + namespace)) {
            api.submit(kubeflow("first").script("exit:3"));
            awaitState("first", State.FAILED);
            api.delete(namespace, "first").expect(200);
            api.awaitGone(namespace, "first");
            api.submit(kubeflow("second").script("exit:3"));

            assertThat(names(watch, "status")).containsExactly("first", "first");
            assertThat(names(failures, "transition")).containsExactly("first", "second");
        }
    }

    @Test
    void aGatewayWithAnEmptyDiskResumesAtAnyEventWithExactlyWhatFollowed() throws IOException {
        String selected = stream + "&label=team=ads";
        List<Received> live;
        List<Received> statuses;
        try (Lines lines = new Lines(api, selected);
                Lines watch = new Lines(api, "/api/v1/watch?name=etl&namespace=" + namespace)) {
            api.submit(kubeflow("unlabelled").script("exit:0"));
            api.submit(kubeflow("etl")
                    .with("/metadata/labels/team", "ads")
                    .script("exit:1,exit:137,run")
                    .retries(1));
            awaitState("etl", State.FAILED);
            act("restart", State.RUNNING);
            act("suspend", State.SUSPENDED);
            act("resume", State.RUNNING);
            act("stop", State.STOPPED);
            api.delete(namespace, "etl").expect(200);
            api.awaitGone(namespace, "etl");
            live = untilStopped(lines, "transition");
            statuses = untilStopped(watch, "status");
        }

        assertThat(live.stream().map(Received::standing))
                .as("each state that a status showed, with the same reason and attempt")
                .containsSubsequence(
                        statuses.stream().map(Received::standing).distinct().toList());
        for (int i = 1; i < live.size(); i++) {
            assertThat(live.get(i).data().get("previousState"))
                    .isEqualTo(live.get(i - 1).data().get("state"))
                    .isNotEqualTo(live.get(i).data().get("state"));
        }
        try (ServiceProcess process = stoker.addReplica(Service.GATEWAY, Map.of())) {
            process.awaitReady(Waits.START_LIMIT);
            for (int i = 0; i < live.size() - 1; i++) {
                try (Lines resumed = new Lines(
                        new Api(process.url()).with("Last-Event-ID", live.get(i).id()), selected)) {
                    assertThat(untilStopped(resumed, "transition").stream().map(Received::data))
                            .isEqualTo(live.stream()
                                    .skip(i + 1L)
                                    .map(Received::data)
                                    .toList());
                    assertThat(resumed.next("event: ")).isEqualTo("event: synced");
                }
            }
        }
    }

    @Test
    void aRestartThatMustWaitIsAcceptedAgainAndARefusalFailsWithItsReason() throws IOException {
        limit(Map.of("cpu", "4"));
        api.submit(kubeflow("etl").script("exit:0"));
        awaitState("etl", State.SUCCEEDED);
        limit(Map.of("cpu", "4", "maxApplications", 0));

        try (Lines lines = new Lines(api, stream + "&state=ACCEPTED,FAILED,STOPPED")) {
            act("restart", State.ACCEPTED);
            act("stop", State.STOPPED);
            assertThat(untilStopped(lines, "transition").stream().map(Received::standing))
                    .endsWith("ACCEPTED - 1", "STOPPED Stopped 1");

            api.submit(kubeflow("huge").with("/spec/executor/instances", 50));
            assertThat(Received.next(lines, "transition").standing()).startsWith("ACCEPTED");
            assertThat(Received.next(lines, "transition").standing()).isEqualTo("FAILED SubmissionFailed 0");
        }
        api.send("DELETE", "/api/v1/queues/" + namespace + "/default", "").expect(200);
    }

    private void limit(Map<String, ?> limits) {
        api.send("PUT", "/api/v1/queues", Manifest.queue(namespace, "default", limits))
                .expect(200, 201);
    }

    private void act(String action, State then) {
        api.act(namespace, "etl", action).expect(200);
        awaitState("etl", then);
    }

    private static List<String> names(Lines lines, String event) throws IOException {
        return Stream.of(Received.next(lines, event), Received.next(lines, event))
                .map(received -> received.data().get("name").asText())
                .toList();
    }

    private static List<Received> untilStopped(Lines lines, String event) throws IOException {
        List<Received> all = new ArrayList<>();
        do {
            all.add(Received.next(lines, event));
        } while (!all.get(all.size() - 1).standing().startsWith("STOPPED"));
        return all;
    }
}
