package dev.stoker.engine.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request;
import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The top level of a record on the submit topic, as far as it is JSON. It tells a request from a bare manifest, which
 * may have a {@code type} of its own, and works on a text that is broken further on.
 *
 * @param manifestText a {@code manifest} object exactly as it was written: a JSON tree would turn 3.10 into 3.1 and
 *     hide a duplicate key
 */
record RecordHead(
        @Nullable String type,
        @Nullable String requestId,
        boolean hasManifestKeys,
        @Nullable String manifestText) {
    private static final Set<String> MANIFEST_KEYS = Set.of("apiVersion", "kind", "application_details");

    boolean isBareManifest() {
        return type == null || (hasManifestKeys && !RecordJson.TYPES.containsKey(type));
    }

    /** On the rekeyed topic, which holds reports too. A request of a later release is known by its id. */
    boolean isRequest() {
        Class<?> known = type == null ? null : RecordJson.TYPES.get(type);
        return known == null ? requestId != null : Request.class.isAssignableFrom(known);
    }

    static RecordHead of(byte[] value) {
        String type = null;
        String requestId = null;
        String manifest = null;
        boolean manifestKeys = false;
        try (JsonParser parser = RecordJson.mapper().createParser(value)) {
            boolean object = parser.nextToken() == JsonToken.START_OBJECT;
            while (object && parser.nextToken() == JsonToken.FIELD_NAME) {
                String field = parser.currentName();
                JsonToken token = parser.nextToken();
                manifestKeys |= MANIFEST_KEYS.contains(field);
                if (field.equals("type")) {
                    type = parser.getValueAsString();
                } else if (field.equals("requestId")) {
                    requestId = parser.getValueAsString();
                }
                // Offsets in bytes are known for UTF-8 alone.
                int start = (int) parser.currentTokenLocation().getByteOffset();
                parser.skipChildren();
                if (field.equals("manifest") && token == JsonToken.START_OBJECT && start >= 0) {
                    manifest = new String(
                            value, start, (int) parser.currentLocation().getByteOffset() - start, UTF_8);
                }
            }
        } catch (IOException notJson) {
            return new RecordHead(type, requestId, manifestKeys, null);
        }
        return new RecordHead(type, requestId, manifestKeys, manifest);
    }
}
