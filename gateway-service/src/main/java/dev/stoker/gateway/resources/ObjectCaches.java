package dev.stoker.gateway.resources;

import dev.stoker.events.ObjectKey;
import dev.stoker.gateway.resources.model.ResourceObject;
import dev.stoker.gateway.resources.plan.SubmitResult;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What a reconciler remembers of each object, to save repeated calls. Losing it costs only time. */
final class ObjectCaches {
    /** A new leader forwards the events from this long before its term, in case the last leader had not. */
    private static final Duration EVENT_HORIZON = Duration.ofMinutes(10);

    private record ObjectCache(
            String uid, EventRecorder events, @Nullable SubmitResult answer) {}

    private final ControllerContext context;
    private final Instant horizon;
    private final Map<ObjectKey, ObjectCache> caches = new ConcurrentHashMap<>();

    ObjectCaches(ControllerContext context) {
        this.context = context;
        this.horizon = context.clock().instant().minus(EVENT_HORIZON);
    }

    EventRecorder events(ResourceObject object) {
        return of(object).events();
    }

    /** gc stores nothing of a refused generation, so without this it would be sent at every change. */
    @Nullable
    SubmitResult lastAnswer(ResourceObject object) {
        return of(object).answer();
    }

    void remember(ResourceObject object, SubmitResult answer) {
        caches.put(object.key(), new ObjectCache(object.uid(), events(object), answer));
    }

    void forget(ObjectKey key) {
        caches.remove(key);
    }

    private ObjectCache of(ResourceObject object) {
        return caches.compute(
                object.key(),
                (key, cache) -> cache != null && cache.uid().equals(object.uid())
                        ? cache
                        : new ObjectCache(
                                object.uid(),
                                new EventRecorder(context.kubernetes(), context.readModel(), horizon),
                                null));
    }
}
