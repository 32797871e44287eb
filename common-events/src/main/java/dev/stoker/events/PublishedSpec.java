package dev.stoker.events;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.ApplicationSpec;

/**
 * What an application was last submitted as, with secret values redacted. On the compacted specs topic.
 *
 * @param manifest the user's own document
 */
public record PublishedSpec(String namespace, String name, String uid, ApplicationSpec spec, JsonNode manifest)
        implements TopicRecord {}
