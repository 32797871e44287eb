package dev.stoker.events;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The status document of an object that is no application, on its kind's compacted topic.
 *
 * @param kind as in {@link ObjectKey}
 * @param warnings about its manifest
 * @param status the kind's own fields
 */
public record ObjectStatus(
        String kind,
        String namespace,
        String name,
        String uid,
        long revision,
        Map<String, String> labels,
        Instant createdAt,
        Instant updatedAt,
        boolean deleting,
        @Nullable ResourceRef resource,
        List<String> warnings,
        JsonNode status)
        implements Status {

    public ObjectKey key() {
        return new ObjectKey(kind, namespace, name);
    }
}
