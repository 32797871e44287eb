package dev.stoker.cli.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectStatus;
import dev.stoker.spec.Fault;
import java.util.List;
import java.util.Optional;

/** The gateway's answer to a write or a dry run. */
public record WriteOutcome(ObjectKind kind, JsonNode document) {

    public ApplicationKey key() {
        return GatewayJson.key(document);
    }

    /** CREATED, UPDATED, UNCHANGED, REPEATED, DONE or PENDING. */
    public String result() {
        return document.path("result").asText();
    }

    /** What became of the request, in gc's words. For an application it is the message of its status. */
    public String message() {
        return document.path("message").asText();
    }

    /** Whether the request is safely stored, but not yet decided. */
    public boolean isPending() {
        return result().equals("PENDING");
    }

    /** The application after the decision, where there is one. */
    public Optional<ApplicationStatus> status() {
        return document.has("state") ? Optional.of(GatewayJson.status(document)) : Optional.empty();
    }

    /** The same for a schedule or a queue. */
    public Optional<ObjectStatus> object() {
        return document.has("status") && document.has("uid")
                ? Optional.of(GatewayJson.object(document))
                : Optional.empty();
    }

    public List<Fault> warnings() {
        return GatewayJson.warnings(document);
    }

    /** Whether a dry run found the name taken. */
    public boolean exists() {
        return document.path("exists").asBoolean();
    }
}
