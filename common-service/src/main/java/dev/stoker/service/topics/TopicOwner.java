package dev.stoker.service.topics;

import java.util.Optional;

/** The service that has a bean of this type writes the {@link TopicInventory} and makes lost topics anew. That is gc. */
public interface TopicOwner {
    /** The id of a deleted topic that an administrator has agreed to go on without. */
    Optional<String> acceptedLoss();
}
