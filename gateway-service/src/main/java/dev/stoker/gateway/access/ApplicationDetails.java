package dev.stoker.gateway.access;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.Status;

/**
 * What the status of another kind tells of applications: why a schedule's runs failed, which may quote their logs, and who
 * waits in a queue. Only those who may read the namespace's applications get it.
 */
final class ApplicationDetails {
    private ApplicationDetails() {}

    static boolean mayBeIn(String kind) {
        return kind.equals(ScheduleStatus.KIND) || kind.equals(QueueStatus.KIND);
    }

    /** Edits the JSON, so that a field of a later release stays. */
    static Status without(Status status) {
        ObjectNode document = RecordJson.mapper().valueToTree(status);
        ObjectNode own = document.withObjectProperty("status");
        own.path("runs").forEach(run -> ((ObjectNode) run).remove("message"));
        if (own.has("next")) {
            own.putArray("next");
        }
        return RecordJson.mapper().convertValue(document, Status.class);
    }
}
