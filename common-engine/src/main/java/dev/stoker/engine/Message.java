package dev.stoker.engine;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Status;
import org.jspecify.annotations.Nullable;

/**
 * From one object to another. It is written to the rekeyed topic in the transaction of the decision that sends it, so
 * it arrives exactly once, and in order with the sender's other messages to that key. A stored format.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(Message.CreateChild.class),
    @JsonSubTypes.Type(Message.DeleteChild.class),
    @JsonSubTypes.Type(Message.ChildChanged.class),
    @JsonSubTypes.Type(Message.Notice.class)
})
public sealed interface Message extends Input {

    /** One life of an object. */
    record Owner(ObjectKey key, String uid) {}

    /** Create the object of this manifest, which belongs to the sender from then on. */
    record CreateChild(ObjectKey key, Owner owner, String requestId, JsonNode manifest) implements Message {}

    /** Delete the object, if it still belongs to the sender. */
    record DeleteChild(ObjectKey key, Owner owner, String requestId) implements Message {}

    /**
     * To an owner, whenever its child has a new status.
     *
     * @param status absent once the child is gone, or where it was never created
     * @param refusal why it was not created
     */
    record ChildChanged(
            ObjectKey key,
            String ownerUid,
            ObjectKey child,
            @Nullable Status status,
            @Nullable String refusal) implements Message {}

    /** Whatever two kinds have agreed on. */
    record Notice(ObjectKey key, ObjectKey from, JsonNode body) implements Message {}
}
