package dev.stoker.system.kubectl;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Kubectl;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.List;
import java.util.function.Predicate;

/** One ScheduledSparkApplication object. kubectl changes it, and a client, which is cheaper, waits for it. */
record ScheduleByKubectl(String namespace, String name) {

    Kubectl kubectl() {
        return new Kubectl("--namespace=" + namespace);
    }

    /** As kubectl names it. */
    String object() {
        return "scheduledsparkapp/" + name;
    }

    JsonNode get() {
        String path = "/apis/sparkoperator.k8s.io/v1beta2/namespaces/%s/scheduledsparkapplications/%s";
        return client().getKubernetesSerialization()
                .unmarshal(client().raw(path.formatted(namespace, name)), JsonNode.class);
    }

    /** The patch is JSON with single quotes. */
    void patch(String patch) {
        kubectl().run("patch", object(), "--type=merge", "-p", patch.replace('\'', '"'));
    }

    void patchStatus(String status) {
        String patch = ("{'status':" + status + "}").replace('\'', '"');
        kubectl().run("patch", object(), "--subresource=status", "--type=merge", "-p", patch);
    }

    void delete() {
        kubectl().run("delete", object());
    }

    JsonNode awaitStatus(Predicate<JsonNode> wanted) {
        return Waits.await("the status of " + object()).until(() -> get().path("status"), wanted);
    }

    JsonNode awaitState(String state) {
        return awaitStatus(status -> status.path("scheduleState").asText().equals(state));
    }

    /** As kubeflow's users do. Returns the run's name. */
    String runNow() {
        String before = get().at("/status/lastRunName").asText();
        patchStatus("{'nextRun':'2020-01-01T00:00:00Z'}");
        return awaitRunAfter(before);
    }

    String awaitRunAfter(String before) {
        return awaitStatus(status -> !status.path("lastRunName").asText().equals(before))
                .path("lastRunName")
                .asText();
    }

    /** The names of the SparkApplication objects with its label. */
    List<String> runObjects() {
        return Group.KUBEFLOW.objects(namespace).withLabel(ScheduleStatus.LABEL, name).list().getItems().stream()
                .map(run -> run.getMetadata().getName())
                .toList();
    }

    /** The reasons of its Events of one type. */
    List<String> events(String type) {
        return client().v1().events().inNamespace(namespace).list().getItems().stream()
                .filter(event -> name.equals(event.getInvolvedObject().getName()) && type.equals(event.getType()))
                .map(Event::getReason)
                .toList();
    }

    private static KubernetesClient client() {
        return Cluster.shared().client();
    }
}
