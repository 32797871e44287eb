package dev.stoker.engine.kind;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.engine.Message;
import java.util.Map;

/** Why a kind's controller is called. */
public sealed interface Trigger {
    /**
     * The object is new, or a spec was applied that changes it.
     *
     * @param takenOver for a new object, the custom resource as it was found, with its status; otherwise a missing node
     */
    record SpecApplied(JsonNode takenOver) implements Trigger {}

    /** Nothing has happened, but time may have passed. */
    record TimePassed() implements Trigger {}

    /** Someone asks for one of {@link KindNames#actions}. */
    record Action(String name, Map<String, String> parameters) implements Trigger {}

    /** An object that this one created has a new status, is gone, or was refused. */
    record ChildUpdate(Message.ChildChanged change) implements Trigger {}

    /** Another object has {@link Effects#send sent} something. */
    record Received(Message.Notice notice) implements Trigger {}

    /** One partition's applications have all seen an {@link Effects#announce announcement}, and their messages are in. */
    record Swept(Message.Announcement announcement) implements Trigger {}

    /**
     * Messages to or from it may have been lost, or it was restored to another moment than other objects. Children that it
     * does not ask for again, and that do not exist, are reported gone.
     */
    record MessagesLost() implements Trigger {}
}
