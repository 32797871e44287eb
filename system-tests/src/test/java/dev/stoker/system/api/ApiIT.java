package dev.stoker.system.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.State;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Api.Reply;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The HTTP API in front of the real gc, submitter and watcher. */
class ApiIT extends SystemTest {

    private ApplicationStatus shown(Reply write) {
        ApplicationStatus answered = write.as(ApplicationStatus.class);
        ApplicationStatus read = api.status(namespace, answered.name()).orElseThrow();
        assertThat(read.uid()).isEqualTo(answered.uid());
        assertThat(read.revision()).isGreaterThanOrEqualTo(answered.revision());
        return read;
    }

    @Scenario
    void everyWriteIsSeenByTheNextGet() {
        Manifest manifest = kubeflow("job");
        shown(api.post(manifest).expect(201));
        assertThat(api.events(namespace, "job"))
                .extracting(ApplicationEvent::reason)
                .startsWith("Submitted");
        shown(api.post(manifest).expect(200));

        manifest.with("/spec/arguments", List.of("7"));
        assertThat(api.post(manifest).expect(409).header("Content-Type")).startsWith("application/problem+json");
        assertThat(api.put(manifest).expect(200).json().get("result").asText()).isEqualTo("UPDATED");
        for (String action : List.of("suspend", "resume", "restart", "stop")) {
            shown(api.act(namespace, "job", action).expect(200));
        }
        assertThat(api.get(Api.path(namespace, "job") + "/spec")
                        .json()
                        .at("/manifest/spec/arguments/0")
                        .asText())
                .isEqualTo("7");

        api.delete(namespace, "job").expect(200);
        assertThat(api.status(namespace, "job").map(ApplicationStatus::deleting))
                .isNotEqualTo(Optional.of(false));
        api.awaitGone(namespace, "job");
        api.delete(namespace, "job").expect(404);
    }

    @Scenario
    void aCheckTellsAllThatIsWrongAndWhetherTheNameIsTaken() {
        Manifest manifest =
                kubeflow("job").with("/spec/executor/instanses", 1).with("/spec/arguments", List.of("day=${DAY}"));
        String dryRun = Api.APPLICATIONS + "?dryRun";
        assertThat(api.send("POST", dryRun, manifest).expect(200).json().has("exists"))
                .isFalse();

        Reply created = api.post(manifest).expect(201);
        Reply checked = api.send("POST", dryRun, manifest).expect(200);
        Reply conflict = api.post(manifest.with("/spec/executor/memory", "2g")).expect(409);
        Reply refused =
                api.post(manifest.with("/spec/executor/memory", "512 megs")).expect(400);

        assertThat(checked.json().path("exists").asBoolean()).isTrue();
        assertThat(refused.json().get("errors").findValuesAsText("field")).containsExactly("spec.executor.memory");
        assertThat(List.of(created, checked, conflict, refused)).allSatisfy(reply -> {
            JsonNode details = reply.json().get("warningDetails");
            assertThat(details.findValuesAsText("field"))
                    .containsExactlyInAnyOrder("spec.executor.instanses", "spec.arguments[0]");
            assertThat(details.findValues("line")).hasSize(2);
        });
    }

    @Scenario
    void anUnknownQueryParameterIsSaidToBeIgnored() {
        Reply list =
                api.get(Api.APPLICATIONS + "?sinse=1h&namespace=" + namespace).expect(200);

        assertThat(list.header("Warning")).startsWith("299 - ").contains("sinse", "did you mean since?");
        assertThat(list.json().get("warningDetails").findValuesAsText("field")).containsExactly("sinse");
    }

    @Scenario
    void aMadeUpNameIsTheSameInTheAnswerAndInAllThatFollows() {
        Manifest manifest = kubeflow("unused").with("/metadata", Map.of("generateName", "${TEAM}-"));
        String url = Api.APPLICATIONS + "?var.TEAM=red&namespace=" + namespace;
        Api keyed = api.with("Idempotency-Key", "monday");

        String queued = api.with("Prefer", "respond-async")
                .send("POST", url, manifest)
                .expect(202)
                .json()
                .get("name")
                .asText();
        ApplicationStatus first = shown(keyed.send("POST", url, manifest).expect(201));
        Reply repeat =
                keyed.send("POST", url, manifest.conf("spark.other", "1")).expect(200);

        assertThat(repeat.json().get("uid").asText()).isEqualTo(first.uid());
        assertThat(repeat.json().get("warnings")).isNotEmpty();
        assertThat(queued).startsWith("red-").isNotEqualTo(first.name());
        awaitState(queued, State.RUNNING);
    }

    @Scenario
    void aRetriedRestartCountsOnce() {
        api.submit(kubeflow("job"));
        awaitState("job", State.RUNNING);
        Api retrying = api.with("Stoker-Request-Id", "restart-" + namespace);

        retrying.act(namespace, "job", "restart").expect(200);
        api.await(namespace, "job", status -> status.attempt() == 2 && status.state() == State.RUNNING);
        Reply again = retrying.act(namespace, "job", "restart").expect(200);

        assertThat(again.json().get("result").asText()).isEqualTo("REPEATED");
        assertThat(shown(again).state()).isEqualTo(State.RUNNING);
    }

    @Scenario
    void aLogIsFollowedFromBeforeItsDriverToItsEndWithoutSecretsAndItsTailOutlivesThePod() {
        api.submit(kubeflow("job").script("manual").conf("spark.db.password", "hunter22"));
        String logs = Api.path(namespace, "job") + "/logs";
        Pod driver;
        try (Lines log = new Lines(api, logs + "?follow=true")) {
            driver = awaitDriver("job", 1);
            api.await(namespace, "job", status -> status.driver() != null);
            Waits.await("a node").until(() -> awaitDriver("job", 1).getSpec().getNodeName() != null);
            node.start(driver);
            log.next("Started job-driver");
            node.log(driver, "login with hunter22 failed");
            assertThat(log.next("login")).doesNotContain("hunter22");

            node.exit(driver, 3);
            assertThat(log.rest()).noneMatch(line -> line.contains("hunter22"));
        }
        awaitState("job", State.FAILED);
        cluster.client().resource(driver).withGracePeriod(0).delete();

        Reply kept = Waits.await("the kept tail")
                .until(() -> api.get(logs), reply -> "kept".equals(reply.header("Stoker-Log-Source")));
        assertThat(kept.body()).contains("login with").doesNotContain("hunter22");
        for (String part : List.of("", "/events", "/spec")) {
            assertThat(api.get(Api.path(namespace, "job") + part).expect(200).body())
                    .doesNotContain("hunter22");
        }
    }

    @Scenario
    void anExecutorsLogIsItsOwn() {
        api.submit(kubeflow("job"));
        awaitState("job", State.RUNNING);
        Pod executor = standIns.executor(awaitDriver("job", 1), 2, "run");

        try (Lines log = new Lines(api, Api.path(namespace, "job") + "/logs?follow&executor=2")) {
            assertThat(log.next("Started")).contains(executor.getMetadata().getName());
        }
    }

    @Scenario
    void aWatchTellsAWholeLife() {
        try (Lines watch = new Lines(api, "/api/v1/watch?namespace=" + namespace)) {
            api.submit(kubeflow("job"));
            watch.next("\"state\":\"ACCEPTED\"");
            watch.next("\"state\":\"RUNNING\"");
            api.delete(namespace, "job");

            watch.next("event: removed");
            assertThat(watch.next("data:")).contains("\"name\":\"job\"");
        }
    }

    @Scenario
    void withoutLoginAnotherSiteStillCannotWriteOrRebind() throws IOException {
        api.with("Origin", "http://other.example").post(kubeflow("job")).expect(403);

        for (String path : List.of("/", Api.APPLICATIONS)) {
            try (Socket socket =
                    new Socket(InetAddress.getLoopbackAddress(), api.url().getPort())) {
                socket.getOutputStream()
                        .write(("GET " + path + " HTTP/1.1\r\nHost: rebound.example\r\nConnection: close\r\n\r\n")
                                .getBytes(UTF_8));
                assertThat(socket.getInputStream().readAllBytes())
                        .asString(UTF_8)
                        .startsWith("HTTP/1.1 403");
            }
        }
        assertThat(api.status(namespace, "job")).isEmpty();
    }

    @Scenario
    void thePackagedGatewayDescribesItself() {
        assertThat(api.get("/q/openapi").expect(200).body())
                .contains("/api/v1/applications/{namespace}/{name}/logs", "mainApplicationFile");
    }
}
