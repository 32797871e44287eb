package dev.stoker.gateway.access;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Status;

/** The last lines of a failed attempt are part of its status, and yet a log: only those who may read logs get them. */
final class LogTails {

    private LogTails() {}

    static boolean in(Status status) {
        return status instanceof ApplicationStatus application
                && application.attempts().stream().anyMatch(attempt -> attempt.logTail() != null);
    }

    /** Edits the JSON, so that a new field of the status needs no line here. */
    static Status without(Status status) {
        if (!in(status)) {
            return status;
        }
        JsonNode document = RecordJson.mapper().valueToTree(status);
        document.path("attempts").forEach(attempt -> ((ObjectNode) attempt).remove("logTail"));
        return RecordJson.mapper().convertValue(document, Status.class);
    }
}
