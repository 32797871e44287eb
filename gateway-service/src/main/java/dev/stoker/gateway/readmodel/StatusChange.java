package dev.stoker.gateway.readmodel;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import org.jspecify.annotations.Nullable;

/**
 * One record of the status topic.
 *
 * @param before what had this name until now, if anything
 * @param status absent where the application was removed
 * @param size the document's length in bytes
 */
public record StatusChange(
        ApplicationKey key,
        @Nullable StatusSummary before,
        @Nullable ApplicationStatus status,
        int partition,
        long offset,
        int size) {}
