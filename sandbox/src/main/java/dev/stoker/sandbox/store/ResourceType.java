package dev.stoker.sandbox.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/**
 * One version of a kind of object. All versions of a kind share their objects.
 *
 * @param hasStatus whether the status is written through its own subresource
 * @param columns what {@code kubectl get} shows beside the name
 */
public record ResourceType(
        String group,
        String version,
        String plural,
        String kind,
        boolean namespaced,
        boolean hasStatus,
        List<String> shortNames,
        List<Column> columns) {

    /** A column as a CustomResourceDefinition gives it. */
    public record Column(String name, String type, String jsonPath, int priority) {}

    /** The same for all versions, such as {@code pods} or {@code leases.coordination.k8s.io}. */
    public String id() {
        return group.isEmpty() ? plural : plural + "." + group;
    }

    public String apiVersion() {
        return group.isEmpty() ? version : group + "/" + version;
    }

    /** The object as this version shows it. The result may share nodes with the argument. */
    public ObjectNode present(ObjectNode object) {
        JsonNode stored = object.path("apiVersion");
        if (stored.asText().equals(apiVersion())) {
            return object;
        }
        return ObjectJson.object().<ObjectNode>setAll(object).put("apiVersion", apiVersion());
    }
}
