package dev.stoker.system.lifecycle;

import static dev.stoker.events.Reason.COMPLETED;
import static dev.stoker.events.Reason.DRIVER_ERROR;
import static dev.stoker.events.State.SUCCEEDED;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptId;
import dev.stoker.events.PodMarks;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.system.cli.Cli;
import dev.stoker.system.harness.Scenario;
import dev.stoker.system.harness.Scratch;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Drivers that Kafka has no record of, or whose labels no longer say whose they are. */
class UnknownDriversIT extends LifecycleScenarios {

    @Scenario
    void anUnknownDriverIsShownFollowedAndRemovedOnlyOnRequest() {
        Cli cli = new Cli(Scratch.folder("unknown-drivers"), api.url(), namespace);
        AttemptId lost = new AttemptId(namespace, "orphan", "no-such-uid", 2);
        standIns.driver(namespace, "by-hand-driver", Map.of());
        standIns.driver(namespace, "other-stoker-driver", PodMarks.labels("another-installation", lost));
        Pod orphan = standIns.driver(namespace, "orphan-driver", PodMarks.labels(stoker.name(), lost));
        awaitUnknown(list -> list.size() == 1 && list.get(0).has("startedAt"));

        api.submit(kubeflow("orphan"));
        assertThat(awaitMessage("orphan", "stoker unknown-drivers remove").attempts())
                .isEmpty();
        assertThat(api.get("/").body()).contains("/ui/unknown-drivers");
        assertThat(api.get("/ui/unknown-drivers").body()).contains("orphan-driver");
        assertThat(api.get("/q/metrics").body()).containsPattern("stoker_unknown_drivers\\{state=\"live\"} [1-9]");

        node.exit(orphan, 0);
        awaitUnknown(list -> list.at("/0/reason").asText().equals("Completed"));
        assertThat(cli.run("unknown-drivers").out()).containsPattern("orphan +2 +orphan-driver +Completed");
        assertThat(cluster.client().pods().inNamespace(namespace).list().getItems())
                .hasSize(3)
                .noneMatch(Pod::isMarkedForDeletion);

        assertThat(cli.run("unknown-drivers", "remove", "--ended").out()).contains("is being removed");
        assertThat(uid(awaitRunning("orphan", 1))).isNotEqualTo(uid(orphan));
        awaitUnknown(JsonNode::isEmpty);
        assertThat(api.send("DELETE", "/api/v1/unknown-drivers/" + namespace + "/orphan", "")
                        .expect(404)
                        .body())
                .contains("no unknown driver");
    }

    @Scenario
    void anUnknownDriverThatSomeoneDeletesLeavesNoRecord() {
        AttemptId lost = new AttemptId(namespace, "orphan", "no-such-uid", 1);
        Pod orphan = standIns.driver(namespace, "orphan-driver", PodMarks.labels(stoker.name(), lost));
        awaitUnknown(list -> list.size() == 1);

        delete(orphan);

        awaitUnknown(JsonNode::isEmpty);
    }

    @Scenario
    void aDriverIsFollowedAndStoppedWhicheverOfItsLabelsIsTakenOff() {
        List<String> labels = List.of(PodMarks.ROLE, PodMarks.INSTALLATION, PodMarks.UID);
        for (int i = 0; i < labels.size(); i++) {
            Pod ending = run(kubeflow("ending-" + i));
            unlabel(ending, labels.get(i));
            unlabel(run(kubeflow("stopped-" + i)), labels.get(i));
            node.exit(ending, 0);
            api.act(namespace, "stopped-" + i, "stop").expect(200);
        }

        for (int i = 0; i < labels.size(); i++) {
            assertEnds("ending-" + i, SUCCEEDED, COMPLETED);
            assertEnds("stopped-" + i, State.STOPPED, Reason.STOPPED);
            assertThat(cluster.pod(namespace, "stopped-" + i + "-driver")).isEmpty();
        }
    }

    @Scenario
    void oldLogTailsLeaveTheStatusTopicAndStayInTheApi() {
        api.submit(restarted("looping", "OnFailure", 3).script("exit:1"));

        assertEnds("looping", State.FAILED, DRIVER_ERROR, DRIVER_ERROR, DRIVER_ERROR, DRIVER_ERROR);

        await("looping", status -> status.attempts().stream().allMatch(attempt -> attempt.logTail() != null));
        assertThat(stoker.records()
                        .await(
                                Topic.STATUS,
                                ApplicationStatus.class,
                                status -> status.namespace().equals(namespace) && status.state() == State.FAILED)
                        .attempts())
                .extracting(attempt -> attempt.logTail() != null)
                .containsExactly(false, false, true, true);
    }

    private void unlabel(Pod pod, String label) {
        cluster.client()
                .resource(pod)
                .patch(PatchContext.of(PatchType.JSON_MERGE), "{\"metadata\":{\"labels\":{\"" + label + "\":null}}}");
    }

    private void awaitUnknown(Predicate<JsonNode> wanted) {
        Waits.await("the list of unknown drivers")
                .until(
                        () -> api.get("/api/v1/unknown-drivers?namespace=" + namespace)
                                .json()
                                .path("items"),
                        items -> items.isArray() && wanted.test(items));
    }
}
