package dev.stoker.submitter.launch;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.AttemptId;
import dev.stoker.events.PodMarks;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The metadata of an object that the API server returned. */
record Metadata(JsonNode json) {
    static Metadata of(JsonNode object) {
        return new Metadata(object.path("metadata"));
    }

    String name() {
        return json.path("name").asText();
    }

    String uid() {
        return json.path("uid").asText();
    }

    boolean isTerminating() {
        return json.hasNonNull("deletionTimestamp");
    }

    /** The first owner reference; a missing node if there is none. */
    JsonNode owner() {
        return json.path("ownerReferences").path(0);
    }

    /** Empty for an object that is not this installation's. */
    Optional<AttemptId> attempt(String installation) {
        Map<String, String> labels = new HashMap<>();
        json.path("labels").forEachEntry((key, value) -> labels.put(key, value.asText()));
        return PodMarks.attemptOf(installation, json.path("namespace").asText(), labels);
    }

    boolean belongsTo(String installation, AttemptId id) {
        return attempt(installation).filter(id::equals).isPresent();
    }

    /** Labels can be taken off, so the uid counts too where it is known. */
    boolean isDriverOf(String installation, AttemptId id, @Nullable String podUid) {
        return uid().equals(podUid) || belongsTo(installation, id);
    }
}
