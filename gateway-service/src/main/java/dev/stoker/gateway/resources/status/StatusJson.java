package dev.stoker.gateway.resources.status;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.gateway.resources.model.ResourceObject;
import java.io.UncheckedIOException;

/** Values as they look after a round trip through the API server. */
final class StatusJson {
    private static final int MAX_MESSAGE = 16_384;
    private static final ObjectMapper JSON =
            new ObjectMapper().setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL);

    private StatusJson() {}

    /** Goes through text, because a tree tells a long from an equal int and the API server does not. */
    static ObjectNode tree(Record value) {
        try {
            return (ObjectNode) JSON.readTree(JSON.writeValueAsString(value));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    static ObjectNode copyOfStatus(ResourceObject object) {
        return object.status() instanceof ObjectNode status ? status.deepCopy() : JSON.createObjectNode();
    }

    /** Both texts as one message of bounded length. */
    static String message(String first, String second) {
        String text = first.isEmpty() || second.isEmpty() ? first + second : first + "\n" + second;
        return text.codePointCount(0, text.length()) <= MAX_MESSAGE
                ? text
                : text.substring(0, text.offsetByCodePoints(0, MAX_MESSAGE)) + "…";
    }
}
