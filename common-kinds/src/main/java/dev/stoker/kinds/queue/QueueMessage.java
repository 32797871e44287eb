package dev.stoker.kinds.queue;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.stoker.events.ResourceRequests;
import java.time.Instant;

/**
 * What an application and its queue tell each other. A stored format.
 *
 * <p>A queue knows one claim of each application, its latest. Every message names the claim that it is about, so one that
 * has crossed a later claim on the way is ignored.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(QueueMessage.Claim.class),
    @JsonSubTypes.Type(QueueMessage.Release.class),
    @JsonSubTypes.Type(QueueMessage.Admitted.class),
    @JsonSubTypes.Type(QueueMessage.Waiting.class),
    @JsonSubTypes.Type(QueueMessage.Refused.class)
})
public sealed interface QueueMessage {
    /** The id of the claim. */
    String claim();

    /** What a queue announces. When it changes, each of its applications must claim again. */
    record Epoch(String id) {}

    /** What an application has already when it claims. */
    enum Standing {
        /** It can be refused because too many wait. */
        NEW,
        WAITING,
        /** It has a place or a driver, and is counted whatever the limits. */
        HOLDING
    }

    /** An application asks for a place, or says that it has one. */
    record Claim(String claim, Epoch epoch, Standing standing, int priority, Instant since, ResourceRequests charge)
            implements QueueMessage {
        Claim as(Standing next) {
            return new Claim(claim, epoch, next, priority, since, charge);
        }
    }

    /** It no longer wants or needs its place. */
    record Release(String claim) implements QueueMessage {}

    /** The place is the application's until it releases it. */
    record Admitted(String claim) implements QueueMessage {}

    /** Where it stands, and what it lacks. */
    record Waiting(String claim, int position, String message) implements QueueMessage {}

    /** The queue has forgotten the claim. */
    record Refused(String claim, boolean tooLarge, String message) implements QueueMessage {}
}
