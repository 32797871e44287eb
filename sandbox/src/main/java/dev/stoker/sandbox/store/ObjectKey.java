package dev.stoker.sandbox.store;

import com.fasterxml.jackson.databind.JsonNode;

/**
 * The address of an object.
 *
 * @param namespace empty for an object of the whole cluster
 */
public record ObjectKey(ResourceType type, String namespace, String name) {
    static ObjectKey of(ResourceType type, JsonNode object) {
        return new ObjectKey(type, Json.meta(object, "namespace"), Json.meta(object, "name"));
    }

    /** As in Kubernetes' messages: {@code pods "pi-driver"}. */
    @Override
    public String toString() {
        return type.id() + " \"" + name + "\"";
    }
}
