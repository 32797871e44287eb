package dev.stoker.gateway.resources;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.connectors.kubernetes.Watched;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.PodMarks;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.Claim;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.plan.DriverPod;
import dev.stoker.gateway.resources.plan.Step;
import io.fabric8.kubernetes.api.model.DeleteOptionsBuilder;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.GenericKubernetesResourceBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.kubernetes.client.dsl.base.ResourceDefinitionContext;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The bridge's calls to the API server. Every write names a uid, so that it never meets a successor of that name. */
final class ObjectApi {
    private static final int MAX_LABEL = 63;

    private final KubernetesClient client;
    private final ApiGroup group;
    private final ResourceDefinitionContext kind;

    ObjectApi(KubernetesClient client, ApiGroup group) {
        this.client = client;
        this.group = group;
        kind = new ResourceDefinitionContext.Builder()
                .withGroup(group.group())
                .withVersion(group.version())
                .withKind(ApiGroup.KIND)
                .withPlural(ApiGroup.PLURAL)
                .withNamespaced(true)
                .build();
    }

    Watched<GenericKubernetesResource> watched() {
        return Watched.all(group.definition(), api -> api.genericKubernetesResources(kind))
                .whereInstalled();
    }

    /** Without the managed fields, which are larger than the rest and of no use here. */
    SparkObject read(GenericKubernetesResource resource) {
        JsonNode json = client.getKubernetesSerialization().convertValue(resource, JsonNode.class);
        if (json.get("metadata") instanceof ObjectNode metadata) {
            metadata.remove("managedFields");
        }
        return new SparkObject(group, json);
    }

    @Nullable
    SparkObject get(ApplicationKey key) {
        GenericKubernetesResource found = client.genericKubernetesResources(kind)
                .inNamespace(key.namespace())
                .withName(key.name())
                .get();
        return found == null ? null : read(found);
    }

    void writeStatus(SparkObject object, ObjectNode status) {
        ArrayNode patch = patchOf(object);
        operation(patch, "add", "/status").set("value", status);
        handle(object).subresource("status").patch(PatchContext.of(PatchType.JSON), patch.toString());
    }

    /** A merge patch, which needs no annotations to be there; the API server refuses one with another uid. */
    void writeClaim(SparkObject object, Claim claim, String installation) {
        ObjectNode patch = JsonNodeFactory.instance.objectNode();
        patch.putObject("metadata")
                .put("uid", object.uid())
                .putObject("annotations")
                .put(Claim.ANNOTATION, claim.text())
                .put(SparkObject.INSTALLATION, installation);
        handle(object).patch(PatchContext.of(PatchType.JSON_MERGE), patch.toString());
    }

    /** Of two installations that have read the same version of the object, the API server lets one write. */
    SparkObject reserve(SparkObject object, String installation) {
        ObjectNode patch = JsonNodeFactory.instance.objectNode();
        patch.putObject("metadata")
                .put("uid", object.uid())
                .put("resourceVersion", object.resourceVersion())
                .putObject("annotations")
                .put(SparkObject.INSTALLATION, installation);
        return read(handle(object).patch(PatchContext.of(PatchType.JSON_MERGE), patch.toString()));
    }

    void dropFinalizer(SparkObject object, int index) {
        ArrayNode patch = patchOf(object);
        operation(patch, "test", "/metadata/finalizers/" + index).put("value", object.operatorFinalizerName());
        operation(patch, "remove", "/metadata/finalizers/" + index);
        handle(object).patch(PatchContext.of(PatchType.JSON), patch.toString());
    }

    void delete(SparkObject object) {
        delete(
                "/apis/" + group.apiVersion(),
                object.key().namespace(),
                ApiGroup.PLURAL,
                object.key().name(),
                object.uid());
    }

    void delete(ApplicationKey key, DriverPod driver) {
        delete("/api/v1", key.namespace(), "pods", driver.name(), driver.uid());
    }

    /**
     * Stoker's own by its name, which outlasts a removed label, or else by its label. Failing both, an operator's by the
     * operator's label, or else by its name.
     *
     * @param object what has the name now, which may be the sought object's successor
     */
    Optional<DriverPod> findDriver(ApplicationKey key, Step.FindDriver sought, @Nullable SparkObject object) {
        var pods = client.pods().inNamespace(key.namespace());
        List<Pod> named = sought.podName() == null
                ? List.of()
                : pods.withField("metadata.name", sought.podName()).list().getItems();
        Optional<DriverPod> own = DriverPod.ofStoker(named, sought.uid())
                .or(() -> DriverPod.ofStoker(
                        pods.withLabel(PodMarks.UID, sought.uid())
                                .withoutLabel(PodMarks.ROLE, "executor")
                                .list()
                                .getItems(),
                        sought.uid()));
        if (own.isPresent()
                || object == null
                || !object.uid().equals(sought.uid())
                || object.claimOf(Claim.Kind.ACCEPTED).isPresent()) {
            return own;
        }
        List<Pod> labelled = key.name().length() > MAX_LABEL
                ? List.of()
                : pods.withLabel(group.podLabel(), key.name())
                        .withLabel(PodMarks.ROLE, "driver")
                        .list()
                        .getItems();
        return DriverPod.ofOperator(labelled.isEmpty() ? named : labelled, object);
    }

    /** fabric8's own delete cannot name a uid. */
    private void delete(String api, String namespace, String plural, String name, String uid) {
        client.raw(
                api + "/namespaces/" + namespace + "/" + plural + "/" + name,
                "DELETE",
                new DeleteOptionsBuilder()
                        .withPropagationPolicy("Background")
                        .withNewPreconditions()
                        .withUid(uid)
                        .endPreconditions()
                        .build());
    }

    /** Given the item, fabric8 does not fetch the object before it patches. */
    private Resource<GenericKubernetesResource> handle(SparkObject object) {
        GenericKubernetesResource item = new GenericKubernetesResourceBuilder()
                .withApiVersion(group.apiVersion())
                .withKind(ApiGroup.KIND)
                .withNewMetadata()
                .withNamespace(object.key().namespace())
                .withName(object.key().name())
                .endMetadata()
                .build();
        return client.genericKubernetesResources(kind)
                .inNamespace(object.key().namespace())
                .resource(item);
    }

    private static ArrayNode patchOf(SparkObject object) {
        ArrayNode patch = JsonNodeFactory.instance.arrayNode();
        operation(patch, "test", "/metadata/uid").put("value", object.uid());
        return patch;
    }

    private static ObjectNode operation(ArrayNode patch, String op, String path) {
        return patch.addObject().put("op", op).put("path", path);
    }
}
