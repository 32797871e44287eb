package dev.stoker.system.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.KeptLog;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.spec.Secrets;
import dev.stoker.system.cli.Cli;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Kubectl;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.OnlyOnControlPlane;
import dev.stoker.system.harness.Receiver;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.SystemTest;
import dev.stoker.system.harness.Waits;
import dev.stoker.system.kubectl.Definitions;
import dev.stoker.system.kubectl.Group;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;

/** What is there to read, and who is told, after an application has ended. */
@OnlyOnControlPlane
class MorningAfterIT extends SystemTest {
    private static final String SECRET = "hush-hush-value";
    private static final String TRACE = """
            Exception in thread "main" java.lang.RuntimeException: the job failed
            \tat com.shop.Job.main(Job.java:9)
            Caused by: java.sql.SQLException: wrong password hush-hush-value
            \tat com.shop.Orders.read(Orders.java:31)""";

    private static final String CAUSE = "SQLException: wrong password " + Secrets.REDACTED + " (Orders.java:31)";

    private final Receiver receiver = Receiver.shared();

    @Scenario
    void aRunThatItsTtlRemovedKeepsItsCauseItsUsageAndTheHeadAndTailOfItsLog(@TempDir Path folder) {
        Pod driver = run(
                kubeflow("nightly").with("/spec/timeToLiveSeconds", 1).with("/metadata/labels", Map.of("team", "ads")));
        node.log(driver, "The first lines know " + SECRET);
        node.log(driver, ("27/01/02 05:00:00 INFO TaskSetManager: " + "x".repeat(60) + "\n").repeat(200_000) + TRACE);
        node.log(driver, "27/01/02 05:00:09 INFO BlockManager: Removing a block\n".repeat(5000));
        node.exit(driver, 1);
        api.awaitGone(namespace, "nightly");
        awaitNothingLeft();

        Api.Reply log = api.get(Api.path(namespace, "nightly") + "/logs").expect(200);
        assertThat(log.header("Stoker-Log-Source")).isEqualTo("kept");
        assertThat(log.body().length()).isBetween(1 << 20, 2 << 20);
        assertThat(log.body().lines().filter(line -> !line.contains(" INFO ")).collect(Collectors.joining("\n")))
                .startsWith("Started nightly-driver\nThe first lines know " + Secrets.REDACTED)
                .contains("left out the middle", "Caused by")
                .endsWith("Exit code 1")
                .doesNotContain(SECRET);

        Cli cli = new Cli(folder, api.url(), namespace);
        assertThat(cli.run("list", "--since", "12h", "--state", "FAILED").output())
                .contains("nightly", "removed", CAUSE);
        assertThat(cli.run("status", "--removed", "nightly").output())
                .contains("code 1: " + CAUSE, "https://history.test/history/spark-");
        assertThat(cli.run("logs", "nightly", "--attempt", "1", "--tail", "1").output())
                .isEqualTo("Exit code 1\n");
        assertThat(cli.run("usage", "--by", "label:team").output()).containsPattern("ads +1 +0");
    }

    @Scenario
    void eachAttemptsLogIsKeptWhetherItFailedOrSucceeded() {
        api.submit(
                kubeflow("twice").script("exit:2,exit:0").retries(1).annotation("stoker.dev/retain-driver", "Never"));
        api.await(
                namespace,
                "twice",
                status -> status.state() == State.SUCCEEDED && status.driver().gone());

        assertThat(api.get(Api.path(namespace, "twice") + "/logs?attempt=1").body())
                .isEqualTo("Started twice-driver\nExit code 2\n");
        assertThat(api.get(Api.path(namespace, "twice") + "/logs").body())
                .isEqualTo("Started twice-driver\nExit code 0\n");
    }

    @Scenario
    void aStoppedDriversLogIsKeptDuringItsGracePeriod() {
        Pod driver = run(kubeflow("stopped"));
        node.hold(driver);

        api.act(namespace, "stopped", "stop");
        stoker.records()
                .await(Topic.LOGS, KeptLog.class, log -> log.id().namespace().equals(namespace));
        node.release(driver);

        awaitState("stopped", State.STOPPED);
        assertThat(api.get(Api.path(namespace, "stopped") + "/logs").body()).startsWith("Started stopped-driver");
    }

    @Scenario
    void oneFailureGivesOneMessageAndADeadDestinationDelaysNoOther() throws IOException {
        receiver.setDown("team-chat", true);
        Pod driver = run(kubeflow("told").annotation("stoker.dev/notify", "team-chat,ops"));
        node.log(driver, TRACE);
        node.exit(driver, 1);
        String uid = awaitState("told", State.FAILED).uid();

        JsonNode message =
                RecordJson.mapper().readTree(receiver.awaitDelivery("ops", uid).body());
        assertThat(message.path("message").asText()).isEqualTo("The driver exited with code 1: " + CAUSE);
        assertThat(api.get(URI.create(message.path("url").asText()).getPath())
                        .expect(200)
                        .body())
                .contains("Orders.java:31");

        Waits.await("a second try").until(() -> receiver.posts("team-chat", uid).size() > 1);
        receiver.setDown("team-chat", false);
        assertThat(receiver.awaitDelivery("team-chat", uid).body()).contains("Orders.java:31");

        // Messages keep their order, so a repeat would have come before this one.
        api.act(namespace, "told", "restart");
        Pod again = awaitDriver("told", 2);
        api.await(namespace, "told", status -> status.state() == State.RUNNING && status.attempt() == 2);
        node.exit(again, 1);
        receiver.awaitDelivery("ops", uid + "-2");
        assertThat(receiver.posts("ops", uid))
                .extracting(Receiver.Post::id)
                .containsExactly(uid + "-1-failure", uid + "-2-failure");
    }

    @Scenario
    void aDestinationThatNobodyHasSetUpIsRefused() {
        assertThat(api.post(kubeflow("lost").annotation("stoker.dev/notify", "opps"))
                        .expect(400)
                        .body())
                .contains("use one of ops, team-chat");
    }

    @Scenario
    void anObjectHasTheCauseInItsStatusAndItsEvent() {
        Definitions.installOwn();
        Group.KUBEFLOW.create(kubeflow("object").conf("spark.db.password", SECRET));
        Pod driver = awaitDriver("object", 1);
        Group.KUBEFLOW.awaitState(namespace, "object", "RUNNING");
        node.log(driver, TRACE);
        node.exit(driver, 1);
        Group.KUBEFLOW.awaitState(namespace, "object", "FAILED");

        Kubectl kubectl = new Kubectl("--namespace", namespace);
        assertThat(kubectl.get("sparkapplications.sparkoperator.k8s.io/object")
                        .at("/status/applicationState/errorMessage")
                        .asText())
                .contains(CAUSE);
        Waits.await("the Event")
                .until(() -> cluster.client().v1().events().inNamespace(namespace).list().getItems().stream()
                        .anyMatch(event -> event.getMessage().contains(CAUSE)));
        kubectl.run("delete", "sparkapplications.sparkoperator.k8s.io/object");
    }

    private Pod run(Manifest manifest) {
        String name = manifest.tree().at("/metadata/name").asText();
        api.submit(manifest.conf("spark.db.password", SECRET));
        awaitState(name, State.RUNNING);
        return awaitDriver(name, 1);
    }
}
