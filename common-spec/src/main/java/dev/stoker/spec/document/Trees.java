package dev.stoker.spec.document;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.regex.Pattern;

/** Makes Jackson trees, which is how documents and embedded objects leave this module. */
public final class Trees {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
    private static final Pattern WHOLE_NUMBER = Pattern.compile("0|-?[1-9][0-9]{0,17}");

    private Trees() {}

    public static ObjectNode object() {
        return JSON.objectNode();
    }

    /** A whole number as the node that parsing its JSON gives, so that a stored spec equals a fresh one. */
    public static JsonNode number(long value) {
        return value == (int) value ? JSON.numberNode((int) value) : JSON.numberNode(value);
    }

    /** A node as JSON. A bare scalar stays text unless it reads back letter for letter. */
    public static JsonNode json(Node node) {
        if (node instanceof Node.Mapping mapping) {
            ObjectNode object = object();
            mapping.entries().forEach((key, value) -> object.set(key, json(value)));
            return object;
        }
        if (node instanceof Node.Sequence sequence) {
            ArrayNode array = JSON.arrayNode();
            sequence.items().forEach(item -> array.add(json(item)));
            return array;
        }
        return node instanceof Node.Scalar scalar ? scalar(scalar) : JSON.nullNode();
    }

    private static JsonNode scalar(Node.Scalar scalar) {
        String text = scalar.text();
        if (scalar.bare() && (text.equals("true") || text.equals("false"))) {
            return JSON.booleanNode(text.equals("true"));
        }
        if (scalar.bare() && WHOLE_NUMBER.matcher(text).matches()) {
            return number(Long.parseLong(text));
        }
        return JSON.textNode(text);
    }
}
