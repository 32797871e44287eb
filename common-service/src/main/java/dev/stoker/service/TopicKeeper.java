package dev.stoker.service;

import java.util.Optional;

/** The service that has a bean of this type writes the {@link Inventory} and makes lost topics anew. That is gc. */
public interface TopicKeeper {
    /** The id of a deleted topic that an administrator has agreed to go on without. */
    Optional<String> acceptedLoss();
}
