package dev.stoker.gateway.resources;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ObjectStatus;
import dev.stoker.gateway.resources.model.ResourceObject;
import dev.stoker.gateway.resources.status.TerminalStatus;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The part of a {@link RegisteredKindReconciler} that differs between kinds. */
@FunctionalInterface
interface KindSync {

    /**
     * Writes the object's status, unless it has it.
     *
     * @param stored absent where gc has taken no generation of the object
     * @param refusal of its present generation
     */
    void show(
            ResourceObject object,
            @Nullable ObjectStatus stored,
            @Nullable TerminalStatus refusal,
            EventRecorder events);

    /** What to submit for an object that gc does not have. Empty while it has to wait. */
    default Optional<JsonNode> firstManifest(ResourceObject object, EventRecorder events) {
        return Optional.of(object.manifest());
    }

    /** Throws unless it is safe to delete what gc has, where its object is missing and nobody saw it go. */
    default void checkUnwatchedDeletion(ObjectStatus stored) {}
}
