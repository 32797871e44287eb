package dev.stoker.gateway.dashboard.views;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.conversion.YamlText;

/** A manifest as the pages show it. */
final class ShownManifest {
    private ShownManifest() {}

    /** It names its namespace, also one that came with the request, so that a copy runs in the same. */
    static String of(JsonNode redacted, String namespace) {
        JsonNode shown = redacted.deepCopy();
        if (shown.get("metadata") instanceof ObjectNode metadata) {
            metadata.put("namespace", namespace);
        }
        return YamlText.of(shown);
    }
}
