package dev.stoker.engine.kind;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.engine.Counters;
import dev.stoker.engine.Transaction;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ResourceRef;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that gc knows of one object of a registered kind. A stored format.
 *
 * @param resource the custom resource that owns it
 * @param children the objects that it has created, or is creating, and that are not known to be gone
 * @param deleting whether it is removed as soon as its children are gone
 * @param announcement what it has last announced
 */
@RecordBuilder
record StoredObject(
        String uid,
        KindManifest manifest,
        @Nullable ResourceRef resource,
        JsonNode state,
        List<Child> children,
        boolean deleting,
        Counters counters,
        Instant createdAt,
        Instant updatedAt,
        @Nullable Instant wakeAt,
        @Nullable JsonNode announcement)
        implements Transaction.Stored, StoredObjectBuilder.With {

    /** @param uid absent until it has reported */
    record Child(ObjectKey key, @Nullable String uid) {}
}
