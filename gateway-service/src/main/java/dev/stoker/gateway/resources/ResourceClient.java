package dev.stoker.gateway.resources;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.connectors.kubernetes.Watched;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ObjectKey;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.PlainObject;
import dev.stoker.gateway.resources.model.ResourceObject;
import dev.stoker.gateway.resources.model.SparkObject;
import io.fabric8.kubernetes.api.model.DeleteOptionsBuilder;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.GenericKubernetesResourceList;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.NonNamespaceOperation;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.kubernetes.client.dsl.base.ResourceDefinitionContext;
import java.net.HttpURLConnection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The API calls for one custom resource. Every write names a uid, so it never hits a later object of the same name. */
record ResourceClient<T extends ResourceObject>(
        KubernetesClient kubernetes, KindNames kind, Function<JsonNode, T> reader) {

    static ResourceClient<ResourceObject> of(KubernetesClient kubernetes, KindNames kind) {
        return new ResourceClient<>(kubernetes, kind, json -> new PlainObject(kind, json));
    }

    static ResourceClient<SparkObject> of(KubernetesClient kubernetes, ApiGroup group) {
        return new ResourceClient<>(kubernetes, group.names(), json -> new SparkObject(group, json));
    }

    ResourceDefinitionContext definition() {
        return new ResourceDefinitionContext.Builder()
                .withGroup(kind.group())
                .withVersion(kind.version())
                .withKind(kind.kind())
                .withPlural(kind.plural())
                .withNamespaced(true)
                .build();
    }

    /** The name of the CustomResourceDefinition. */
    String name() {
        return kind.plural() + "." + kind.group();
    }

    /** The roles of earlier releases cover only applications, and an upgrade may change the images alone. */
    Watched<GenericKubernetesResource> watched() {
        Watched<GenericKubernetesResource> watched = Watched.all(
                        name(), client -> client.genericKubernetesResources(definition()))
                .whereInstalled();
        return kind.route().equals(ObjectKey.APPLICATIONS) ? watched : watched.whereAllowed();
    }

    /** Without the managed fields, which are larger than the rest and of no use here. */
    T read(GenericKubernetesResource resource) {
        JsonNode json = kubernetes.getKubernetesSerialization().convertValue(resource, JsonNode.class);
        if (json.get("metadata") instanceof ObjectNode metadata) {
            metadata.remove("managedFields");
        }
        return reader.apply(json);
    }

    /** Absent also where the CRD is not installed. */
    @Nullable
    T get(ObjectKey key) {
        GenericKubernetesResource found = objects(key).withName(key.name()).get();
        return found == null ? null : read(found);
    }

    /** Throws where the CRD is not installed: it lists, because a get's 404 does not say what is missing. */
    boolean isGone(ObjectKey key, String uid) {
        return objects(key).withField("metadata.name", key.name()).list().getItems().stream()
                .map(this::read)
                .noneMatch(object -> object.uid().equals(uid) && !object.deleting());
    }

    /** The objects in this key's namespace whose label has its name. */
    List<T> labelledWith(String label, ObjectKey key) {
        return objects(key).withLabel(label, key.name()).list().getItems().stream()
                .map(this::read)
                .toList();
    }

    /** Does nothing where an object has the name. */
    void create(T object) {
        try {
            objects(object.key())
                    .resource(kubernetes
                            .getKubernetesSerialization()
                            .convertValue(object.json(), GenericKubernetesResource.class))
                    .create();
        } catch (KubernetesClientException e) {
            if (e.getCode() != HttpURLConnection.HTTP_CONFLICT) {
                throw e;
            }
        }
    }

    void writeStatus(T object, JsonNode status) {
        writeStatus(object, patchOf(object), status);
    }

    /** Fails if anyone has changed the object since it was read. */
    void replaceStatus(T object, JsonNode status) {
        ArrayNode patch = patchOf(object);
        operation(patch, "test", "/metadata/resourceVersion").put("value", object.resourceVersion());
        writeStatus(object, patch, status);
    }

    private void writeStatus(T object, ArrayNode patch, JsonNode status) {
        operation(patch, "add", "/status").set("value", status);
        handle(object.key()).subresource("status").patch(PatchContext.of(PatchType.JSON), patch.toString());
    }

    void annotate(T object, Map<String, String> annotations) {
        merge(object, new ObjectMetaBuilder().withAnnotations(annotations));
    }

    /** Of two installations that have read the same version of the object, the API server lets one write. */
    T reserve(T object, String installation) {
        return replaceAnnotation(object, ResourceObject.INSTALLATION, installation);
    }

    /** Fails if anyone has changed the object since it was read. */
    T replaceAnnotation(T object, String name, String value) {
        return read(merge(
                object,
                new ObjectMetaBuilder()
                        .withResourceVersion(object.resourceVersion())
                        .addToAnnotations(name, value)));
    }

    void dropFinalizer(T object, int index) {
        String path = "/metadata/finalizers/" + index;
        ArrayNode patch = patchOf(object);
        operation(patch, "test", path).set("value", object.json().at(path));
        operation(patch, "remove", path);
        handle(object.key()).patch(PatchContext.of(PatchType.JSON), patch.toString());
    }

    /** fabric8's own delete cannot name a uid. */
    void delete(T object) {
        ObjectKey key = object.key();
        kubernetes.raw(
                String.join("/", "/apis", kind.apiVersion(), "namespaces", key.namespace(), kind.plural(), key.name()),
                "DELETE",
                new DeleteOptionsBuilder()
                        .withPropagationPolicy("Background")
                        .withNewPreconditions()
                        .withUid(object.uid())
                        .endPreconditions()
                        .build());
    }

    /** A merge patch needs no annotations to exist. The API server refuses one with another uid. */
    private GenericKubernetesResource merge(T object, ObjectMetaBuilder metadata) {
        String patch = kubernetes
                .getKubernetesSerialization()
                .asJson(Map.of("metadata", metadata.withUid(object.uid()).build()));
        return handle(object.key()).patch(PatchContext.of(PatchType.JSON_MERGE), patch);
    }

    /** Given an item, fabric8 does not fetch the object before it patches. */
    private Resource<GenericKubernetesResource> handle(ObjectKey key) {
        GenericKubernetesResource item = new GenericKubernetesResource();
        item.setApiVersion(kind.apiVersion());
        item.setKind(kind.kind());
        item.setMetadata(new ObjectMetaBuilder()
                .withNamespace(key.namespace())
                .withName(key.name())
                .build());
        return objects(key).resource(item);
    }

    private NonNamespaceOperation<
                    GenericKubernetesResource, GenericKubernetesResourceList, Resource<GenericKubernetesResource>>
            objects(ObjectKey key) {
        return kubernetes.genericKubernetesResources(definition()).inNamespace(key.namespace());
    }

    private static ArrayNode patchOf(ResourceObject object) {
        ArrayNode patch = JsonNodeFactory.instance.arrayNode();
        operation(patch, "test", "/metadata/uid").put("value", object.uid());
        return patch;
    }

    private static ObjectNode operation(ArrayNode patch, String op, String path) {
        return patch.addObject().put("op", op).put("path", path);
    }
}
