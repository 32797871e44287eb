package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Edits of Kubernetes objects in JSON. They stay JSON so that a field newer than our models still reaches the cluster. */
final class JsonEdits {
    private JsonEdits() {}

    /** Adds to {@code base} as Spark's builder steps do: lists are appended to, maps are merged, values replace. */
    static void overlay(ObjectNode base, JsonNode addition) {
        for (Map.Entry<String, JsonNode> field : addition.properties()) {
            JsonNode present = base.get(field.getKey());
            if (present instanceof ObjectNode object && field.getValue().isObject()) {
                overlay(object, field.getValue());
            } else if (present instanceof ArrayNode list && field.getValue() instanceof ArrayNode more) {
                list.addAll(more);
            } else {
                base.set(field.getKey(), field.getValue());
            }
        }
    }

    static void putIfAbsent(ObjectNode object, String field, @Nullable String value) {
        if (value != null && !object.hasNonNull(field)) {
            object.put(field, value);
        }
    }

    static void putAll(ObjectNode object, String field, Map<String, String> entries) {
        entries.forEach((key, value) -> object.withObjectProperty(field).put(key, value));
    }

    static String nameOf(JsonNode object) {
        return object.path("metadata").path("name").asText();
    }
}
