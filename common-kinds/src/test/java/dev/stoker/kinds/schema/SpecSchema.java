package dev.stoker.kinds.schema;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.document.FieldUsage;
import dev.stoker.spec.document.FieldUsage.Content;
import dev.stoker.spec.document.Trees;
import java.util.List;

/** The JSON Schema of what a reader reads. It takes the values that the reader takes, and no unknown field. */
final class SpecSchema {
    private static final String PLACEHOLDER = "|^$|\\$\\{";

    private SpecSchema() {}

    static ObjectNode of(FieldUsage usage) {
        ObjectNode schema = Trees.object();
        if (!usage.description().isEmpty()) {
            schema.put("description", (usage.description() + " " + hint(usage)).strip());
        }
        List<String> types = types(usage.content());
        if (!types.isEmpty()) {
            ArrayNode type = schema.putArray("type");
            types.forEach(type::add);
            type.add("null");
        }
        switch (usage.content()) {
            case UNREAD, TEXT -> addValues(usage, schema);
            case NUMBER -> schema.put("pattern", "^[+-]?[0-9_]+$" + PLACEHOLDER);
            case FLAG -> schema.put("pattern", "^([Tt]rue|[Ff]alse|yes|no|on|off)$" + PLACEHOLDER);
            case FIELDS -> addFields(usage, schema);
            case MAP -> schema.set("additionalProperties", of(usage.element()));
            case LIST -> schema.set("items", of(usage.element()));
            case WORDS, EMBEDDED -> {}
        }
        return schema;
    }

    private static List<String> types(Content content) {
        return switch (content) {
            case UNREAD -> List.of();
            case TEXT -> List.of("string", "number", "boolean");
            case NUMBER -> List.of("integer", "string");
            case FLAG -> List.of("boolean", "string");
            case FIELDS, MAP, EMBEDDED -> List.of("object");
            case LIST -> List.of("array");
            case WORDS -> List.of("array", "string");
        };
    }

    /** A CRD's fields have no types, so {@code kubectl explain} has only the description to say what one holds. */
    private static String hint(FieldUsage usage) {
        String values = String.join(", ", usage.values());
        return switch (usage.content()) {
            case UNREAD, FIELDS -> "";
            case TEXT -> values.isEmpty() ? "" : (usage.isChoice() ? "Values: " : "Known values: ") + values + ".";
            case NUMBER -> "A whole number.";
            case FLAG -> "A boolean.";
            case MAP -> "A map.";
            case WORDS -> "A list, or text with commas.";
            case EMBEDDED -> "A Kubernetes " + usage.model() + ".";
            case LIST ->
                usage.element().content() == Content.EMBEDDED
                        ? "A list of Kubernetes " + usage.element().model() + " objects."
                        : "A list.";
        };
    }

    private static void addValues(FieldUsage usage, ObjectNode schema) {
        if (!usage.values().isEmpty()) {
            ArrayNode values = schema.putArray(usage.isChoice() ? "enum" : "examples");
            usage.values().forEach(values::add);
            if (usage.isChoice()) {
                // What clients in Go and templates write for a field that is not set.
                values.add("").addNull();
            }
        }
    }

    private static void addFields(FieldUsage usage, ObjectNode schema) {
        schema.put("additionalProperties", false);
        ObjectNode properties = schema.putObject("properties");
        usage.fields().forEach((name, field) -> {
            properties.set(name, of(field));
            if (field.isRequired()) {
                schema.withArrayProperty("required").add(name);
            }
        });
    }
}
