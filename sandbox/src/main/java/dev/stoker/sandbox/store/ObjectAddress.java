package dev.stoker.sandbox.store;

import com.fasterxml.jackson.databind.JsonNode;

/**
 * The address of an object.
 *
 * @param namespace empty for an object of the whole cluster
 */
public record ObjectAddress(ResourceType type, String namespace, String name) {
    static ObjectAddress of(ResourceType type, JsonNode object) {
        return new ObjectAddress(type, ObjectJson.meta(object, "namespace"), ObjectJson.meta(object, "name"));
    }

    /** As in Kubernetes' messages: {@code pods "pi-driver"}. */
    @Override
    public String toString() {
        return type.id() + " \"" + name + "\"";
    }
}
