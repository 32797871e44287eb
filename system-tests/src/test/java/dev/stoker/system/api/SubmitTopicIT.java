package dev.stoker.system.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.DeadLetter;
import dev.stoker.events.RecordJson;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.spec.Fault;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.SystemTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The submit topic as a way in, for any Kafka producer. */
class SubmitTopicIT extends SystemTest {

    private String yaml(String name) throws IOException {
        return Files.readString(Artifacts.locate().example("pi.yaml"))
                .replace("  name: pi\n", "  name: " + name + "\n  namespace: " + namespace + "\n");
    }

    private void publish(String key, Object value) {
        stoker.records().publish(Topic.SUBMIT, key, value.toString().getBytes(UTF_8));
    }

    private String request(String id, Manifest manifest) {
        return "{\"type\":\"SubmitRequested\",\"requestId\":\"" + id + "\",\"manifest\":" + manifest + "}";
    }

    @Scenario
    void aRequestOrABareManifestRunsUnderAnyKeyAndCountsOnce() throws IOException {
        String request = request(namespace + "-1", apache("wrapped"));
        publish("any key", request);
        publish("another key", request);
        publish(null, yaml("bare"));
        publish("", kubeflow("json"));

        for (String name : List.of("wrapped", "bare", "json")) {
            assertThat(awaitState(name, State.RUNNING).attempt()).isEqualTo(1);
        }
        assertThat(api.events(namespace, "wrapped"))
                .extracting(ApplicationEvent::reason)
                .containsOnlyOnce("Submitted");
    }

    @Scenario
    void aBrokenManifestGetsTheSameFaultsAsByHttp() {
        Manifest broken = kubeflow("broken").with("/spec/driver/memory", "lots");
        String id = namespace + "-broken";

        publish(null, request(id, broken));

        RequestAnswered answer = stoker.records().await(Topic.EVENTS, RequestAnswered.class, any -> any.requestId()
                .equals(id));
        JsonNode fault = api.post(broken).expect(400).json().at("/errors/0");
        assertThat(answer.result()).isEqualTo(RequestAnswered.Result.INVALID);
        assertThat(answer.faults()).singleElement().satisfies(only -> {
            assertThat(only.field())
                    .isEqualTo("spec.driver.memory")
                    .isEqualTo(fault.get("field").asText());
            assertThat(only.message()).isEqualTo(fault.get("message").asText());
        });
    }

    @Scenario
    void anAnswerHasTheWarningsWithTheirLinesAlsoBesideAFault() {
        String manifest = """
                apiVersion: sparkoperator.k8s.io/v1beta2
                kind: SparkApplication
                metadata: {name: %s, namespace: %s}
                spec:
                  mainApplicationFile: local:///a.py
                  executor:
                    instanses: 1
                    memory: %s
                """;
        publish(null, manifest.formatted("refused", namespace, "512 megs"));
        publish(null, manifest.formatted("taken", namespace, "1m"));

        RequestAnswered refused = answerAbout("refused");
        assertThat(refused.faults()).extracting(Fault::line).containsExactly(8);
        assertThat(refused.warningDetails()).extracting(Fault::line).containsExactly(7);
        RequestAnswered taken = answerAbout("taken");
        assertThat(taken.result()).isEqualTo(RequestAnswered.Result.CREATED);
        assertThat(taken.warningDetails()).extracting(Fault::line).containsExactly(7, 8);
        assertThat(taken.warnings()).isEqualTo(taken.status().warnings());
    }

    private RequestAnswered answerAbout(String name) {
        return stoker.records()
                .await(
                        Topic.EVENTS,
                        RequestAnswered.class,
                        answer -> namespace.equals(answer.namespace()) && name.equals(answer.name()));
    }

    @Scenario
    void anUnreadableRecordIsADeadLetterAndStopsNothing() {
        String key = namespace + "/job";
        stoker.records().publish(Topic.SUBMIT, key, new byte[] {0, (byte) 0xff, '{', 1});
        publish(key, kubeflow("job"));

        awaitState("job", State.RUNNING);
        DeadLetter letter = stoker.records().await(Topic.DEAD_LETTERS, DeadLetter.class, any -> key.equals(any.key()));
        assertThat(letter.topic()).isEqualTo(stoker.records().name(Topic.SUBMIT));
        assertThat(letter.reason()).isNotBlank();
    }

    @Scenario
    void kcatRunsAFileAndShowsItsStatusAsJson() throws IOException {
        String kcat = Programs.require("kcat");
        String servers = stoker.broker().bootstrapServers();
        Path file = Files.writeString(Files.createTempFile("stoker-pi", ".yaml"), yaml("by-kcat"));
        try {
            Programs.run(kcat, "-b", servers, "-P", "-t", stoker.records().name(Topic.SUBMIT), file.toString())
                    .output();
        } finally {
            Files.delete(file);
        }
        awaitState("by-kcat", State.RUNNING);

        String statuses = Programs.run(
                        kcat, "-b", servers, "-C", "-e", "-t", stoker.records().name(Topic.STATUS))
                .output();

        assertThat(statuses.lines().filter(line -> line.contains("\"" + namespace + "\"")))
                .anySatisfy(line -> assertThat(
                                RecordJson.mapper().readTree(line).get("state").asText())
                        .isEqualTo("RUNNING"));
    }
}
