package dev.stoker.sandbox.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Kubernetes objects as JSON trees. */
public final class ObjectJson {
    static final ObjectMapper MAPPER = new ObjectMapper();
    private static final ObjectMapper YAML = new YAMLMapper();

    private ObjectJson() {}

    public static ObjectNode object(String apiVersion, String kind) {
        return MAPPER.createObjectNode().put("apiVersion", apiVersion).put("kind", kind);
    }

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    /** Reads JSON or YAML; empty text gives a missing node. */
    public static JsonNode parse(String text) {
        String start = text.stripLeading();
        try {
            return (start.startsWith("{") || start.startsWith("[") ? MAPPER : YAML).readTree(text);
        } catch (JsonProcessingException e) {
            throw ApiException.badRequest("the body is neither JSON nor YAML: " + e.getOriginalMessage());
        }
    }

    public static ObjectNode asObject(JsonNode node) {
        if (node instanceof ObjectNode object
                && (!object.has("metadata") || object.get("metadata").isObject())) {
            return object;
        }
        throw ApiException.badRequest("expected an object with metadata");
    }

    /** A field of the metadata as text; empty where it is absent. */
    public static String meta(JsonNode object, String field) {
        return object.path("metadata").path(field).asText("");
    }

    static ObjectNode metadata(ObjectNode object) {
        return object.withObjectProperty("metadata");
    }

    /** Kubernetes writes whole seconds. */
    public static String time(Instant instant) {
        return instant.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
