package dev.stoker.engine.kind;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ObjectKey;
import java.util.List;
import java.util.Map;

/**
 * A valid manifest of a registered kind.
 *
 * @param spec the JSON of what {@link Kind#readSpec} returned
 */
public record KindManifest(ObjectKey key, Map<String, String> labels, JsonNode spec, List<String> warnings) {

    /** Whether both ask for the same. Warnings do not count, since a later release may find more of them. */
    boolean sameAs(KindManifest other) {
        return labels.equals(other.labels) && spec.equals(other.spec);
    }
}
