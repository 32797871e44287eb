package dev.stoker.system.kubectl;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Manifest;
import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.GenericKubernetesResourceList;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.NonNamespaceOperation;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.kubernetes.client.dsl.base.ResourceDefinitionContext;

/** An operator's API group, with its words for where an application stands. */
public enum Group {
    KUBEFLOW("sparkoperator.k8s.io", "v1beta2", "applicationState", "state", "errorMessage"),
    APACHE("spark.apache.org", "v1", "currentState", "currentStateSummary", "message");

    final String group;
    final String version;
    private final String block;
    private final String state;
    private final String message;

    Group(String group, String version, String block, String state, String message) {
        this.group = group;
        this.version = version;
        this.block = block;
        this.state = state;
        this.message = message;
    }

    Manifest manifest(String namespace, String name) {
        return this == KUBEFLOW ? Manifest.kubeflow(namespace, name) : Manifest.apache(namespace, name);
    }

    /** The object as kubectl names it. */
    String object(String name) {
        return "sparkapplications." + group + "/" + name;
    }

    String stateField() {
        return ".status." + block + "." + state;
    }

    String running() {
        return this == KUBEFLOW ? "RUNNING" : "RunningHealthy";
    }

    /** With Apache's default policy the driver goes at the end, and the outcome is in the history. */
    String completed() {
        return this == KUBEFLOW ? "COMPLETED" : "ResourceReleased";
    }

    String refused() {
        return this == KUBEFLOW ? "FAILED" : "Failed";
    }

    String message(JsonNode object) {
        return object.path("status").path(block).path(message).asText();
    }

    public String create(Manifest manifest) {
        GenericKubernetesResource object =
                client().getKubernetesSerialization().unmarshal(manifest.toString(), GenericKubernetesResource.class);
        return objects(object.getMetadata().getNamespace())
                .resource(object)
                .create()
                .getMetadata()
                .getUid();
    }

    /** A missing node where there is no such object. */
    public JsonNode get(String namespace, String name) {
        GenericKubernetesResource object = objects(namespace).withName(name).get();
        return object == null
                ? MissingNode.getInstance()
                : client().getKubernetesSerialization().convertValue(object, JsonNode.class);
    }

    /** The patch is JSON with single quotes. */
    public void patch(String namespace, String name, String patch) {
        objects(namespace).withName(name).patch(PatchContext.of(PatchType.JSON_MERGE), patch.replace('\'', '"'));
    }

    /** As an operator does. The status is JSON with single quotes. */
    void writeStatus(String namespace, String name, String status) {
        objects(namespace)
                .withName(name)
                .subresource("status")
                .patch(PatchContext.of(PatchType.JSON_MERGE), ("{'status':" + status + "}").replace('\'', '"'));
    }

    public void delete(String namespace, String name) {
        objects(namespace).withName(name).delete();
    }

    public JsonNode awaitState(String namespace, String name, String wanted) {
        return Waits.await(object(name) + " to be " + wanted)
                .until(() -> get(namespace, name), object -> object.path("status")
                        .path(block)
                        .path(state)
                        .asText()
                        .equals(wanted));
    }

    void awaitGone(String namespace, String name) {
        Waits.await("removal of " + object(name)).until(() -> get(namespace, name), JsonNode::isMissingNode);
    }

    NonNamespaceOperation<GenericKubernetesResource, GenericKubernetesResourceList, Resource<GenericKubernetesResource>>
            objects(String namespace) {
        return client().genericKubernetesResources(new ResourceDefinitionContext.Builder()
                        .withGroup(group)
                        .withVersion(version)
                        .withKind("SparkApplication")
                        .withPlural("sparkapplications")
                        .withNamespaced(true)
                        .build())
                .inNamespace(namespace);
    }

    private static KubernetesClient client() {
        return Cluster.shared().client();
    }
}
