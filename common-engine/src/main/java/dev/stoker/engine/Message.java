package dev.stoker.engine;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RecordJson;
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
    @JsonSubTypes.Type(Message.LookUpChild.class),
    @JsonSubTypes.Type(Message.Notice.class),
    @JsonSubTypes.Type(Message.Announcement.class),
    @JsonSubTypes.Type(Message.Wake.class),
    @JsonSubTypes.Type(Message.Sweep.class),
    @JsonSubTypes.Type(Message.Swept.class)
})
public sealed interface Message extends Input {

    /** One life of an object. */
    record Owner(ObjectKey key, String uid) {}

    /** Create the object of this manifest, which belongs to the sender from then on. One request id creates it once. */
    record CreateChild(ObjectKey key, Owner owner, String requestId, JsonNode manifest) implements Message {}

    /** Delete the object, if it still belongs to the sender. */
    record DeleteChild(ObjectKey key, Owner owner, String requestId) implements Message {}

    /** Say again what has become of the object. With its uid, that also mends a link that was lost. */
    record LookUpChild(ObjectKey key, Owner owner, @Nullable String childUid) implements Message {}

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
    record Notice(ObjectKey key, ObjectKey from, JsonNode body) implements Message {
        public <T> T body(Class<T> type) {
            return RecordJson.mapper().convertValue(body, type);
        }
    }

    /**
     * To every partition: see {@link Announcements}.
     *
     * @param key the sender
     * @param body absent once the sender is gone
     * @param partition the one that this copy has reached, of so many {@code partitions}; both 0 until then
     */
    record Announcement(ObjectKey key, @Nullable JsonNode body, int partition, int partitions) implements Message {
        public Announcement(ObjectKey key, @Nullable JsonNode body) {
            this(key, body, 0, 0);
        }

        public Announcement reaching(int number, int of) {
            return new Announcement(key, body, number, of);
        }
    }

    /** Makes the object look at what that one has announced, or find that it is gone. */
    record Wake(ObjectKey key, ObjectKey announcer) implements Message {}

    /** Go on waking the applications after this one. */
    record Sweep(ObjectKey key, Announcement announcement) implements Message {}

    /** To an announcer: all applications of one partition have seen this. */
    record Swept(Announcement announcement) implements Message {
        @Override
        public ObjectKey key() {
            return announcement.key();
        }
    }
}
