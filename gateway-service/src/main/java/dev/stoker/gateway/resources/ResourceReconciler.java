package dev.stoker.gateway.resources;

import dev.stoker.events.ObjectKey;
import dev.stoker.gateway.readmodel.StatusSummary;
import dev.stoker.gateway.resources.model.ResourceObject;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The part of a {@link ResourceController} that differs between custom resources. */
interface ResourceReconciler<T extends ResourceObject> {
    ResourceClient<T> client();

    /** What to cache when the watch reports a new version, or with {@code deleted} the last one. */
    default T merge(T cached, T reported, boolean deleted) {
        // The last version has lost the finalizer that shows how the object was deleted.
        return deleted && cached.orphaning() ? cached : reported;
    }

    /** Whether something in Kafka needs reconciling although no object owns it. It must not block. */
    default boolean follows(StatusSummary stored) {
        return false;
    }

    /**
     * Brings the object and Kafka into agreement. Calls for one name never overlap.
     *
     * @param deleted an object of this name, as it was when the watch reported its deletion
     * @return when to reconcile again though nothing has changed, if ever
     */
    Optional<Duration> reconcile(ObjectKey key, @Nullable T cached, @Nullable T deleted);
}
