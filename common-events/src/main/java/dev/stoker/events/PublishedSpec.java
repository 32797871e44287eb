package dev.stoker.events;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.ApplicationSpec;
import org.jspecify.annotations.Nullable;

/**
 * What an application was last submitted as, with secret values redacted. On the compacted specs topic.
 *
 * @param manifest the user's own document
 * @param submittedBy who sent it; absent where that is not known
 */
public record PublishedSpec(
        String namespace,
        String name,
        String uid,
        ApplicationSpec spec,
        JsonNode manifest,
        @Nullable String submittedBy)
        implements TopicRecord {

    /** A spec whose sender is not known. */
    public PublishedSpec(String namespace, String name, String uid, ApplicationSpec spec, JsonNode manifest) {
        this(namespace, name, uid, spec, manifest, null);
    }
}
