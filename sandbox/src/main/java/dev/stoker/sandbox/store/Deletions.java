package dev.stoker.sandbox.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Clock;
import java.time.Duration;
import java.util.Set;

/**
 * Graceful deletion, finalizers and the garbage collector. A deleted object is first marked; it goes once its grace
 * period is 0 and it has no finalizer, and takes along what it alone owned.
 */
public final class Deletions {
    private static final Duration EVENT_LIFETIME = Duration.ofHours(1);
    private static final Set<String> FINISHED = Set.of("Succeeded", "Failed");
    private static final String GRACE = "deletionGracePeriodSeconds";

    private final Storage storage;
    private final Clock clock;

    public Deletions(Storage storage, Clock clock) {
        this.storage = storage;
        this.clock = clock;
    }

    /** Deletes as a {@code DeleteOptions} object says, and returns the last state. */
    public ObjectNode delete(ObjectAddress key, JsonNode options) {
        ObjectNode object = storage.get(key);
        checkPreconditions(key, object, options.path("preconditions"));
        if (!options.path("dryRun").isEmpty()) {
            return object;
        }
        if (options.path("propagationPolicy").asText().equals("Orphan")) {
            release(ObjectJson.meta(object, "uid"));
        }
        long grace = graceSeconds(key, object, options);
        if (grace == 0 && !hasFinalizers(object)) {
            remove(key, object);
            return object;
        }
        JsonNode running = object.get("metadata").get(GRACE);
        if (running != null && running.asLong() <= grace) {
            return object;
        }
        ObjectNode marked = object.deepCopy();
        ObjectJson.metadata(marked)
                .put("deletionTimestamp", ObjectJson.time(clock.instant().plusSeconds(grace)))
                .put(GRACE, Math.toIntExact(grace));
        storage.put(key, marked);
        return marked;
    }

    /** Removes old Events, and finishes cascades that a crash cut short. */
    public void sweep() {
        String oldest = ObjectJson.time(clock.instant().minus(EVENT_LIFETIME));
        for (ObjectAddress key : storage.keys()) {
            storage.find(key)
                    .filter(object -> storage.isOrphan(object)
                            || (key.type().equals(ResourceTypes.EVENTS)
                                    && ObjectJson.meta(object, "creationTimestamp")
                                                    .compareTo(oldest)
                                            < 0))
                    .ifPresent(object -> delete(key, ObjectJson.object()));
        }
    }

    /** Deletes an object that was just written, if it has lost its last finalizer or has no living owner. */
    void settle(ObjectAddress key, ObjectNode object) {
        if (object.get("metadata").path(GRACE).asLong(-1) == 0 && !hasFinalizers(object)) {
            remove(key, object);
        } else if (storage.isOrphan(object)) {
            delete(key, ObjectJson.object());
        }
    }

    /** Refuses if {@code expected} names another uid or resource version than the object has. */
    static void checkPreconditions(ObjectAddress key, ObjectNode object, JsonNode expected) {
        String uid = expected.path("uid").asText("");
        if (!uid.isEmpty() && !uid.equals(ObjectJson.meta(object, "uid"))) {
            throw ApiException.conflict(
                    key,
                    "Precondition failed: UID in precondition: " + uid + ", UID in object meta: "
                            + ObjectJson.meta(object, "uid"));
        }
        String version = expected.path("resourceVersion").asText("");
        if (!version.isEmpty() && !version.equals(ObjectJson.meta(object, "resourceVersion"))) {
            throw ApiException.conflict(
                    key, "the object has been modified; please apply your changes to the latest version and try again");
        }
    }

    private void remove(ObjectAddress key, ObjectNode object) {
        if (key.type().equals(ResourceTypes.NAMESPACES) || key.type().equals(ResourceTypes.DEFINITIONS)) {
            removeContents(key);
        }
        if (storage.find(key).isEmpty()) {
            return;
        }
        storage.remove(key, object);
        for (ObjectAddress dependent : storage.dependentsOf(ObjectJson.meta(object, "uid"))) {
            storage.find(dependent)
                    .filter(storage::isOrphan)
                    .ifPresent(orphan -> delete(dependent, ObjectJson.object()));
        }
    }

    private void removeContents(ObjectAddress holder) {
        boolean namespace = holder.type().equals(ResourceTypes.NAMESPACES);
        for (ObjectAddress key : storage.keys()) {
            if (holder.name().equals(namespace ? key.namespace() : key.type().id())) {
                storage.find(key).ifPresent(object -> delete(key, ObjectJson.object()));
            }
        }
        if (!namespace) {
            storage.resourceTypes().forget(holder.name());
        }
    }

    private void release(String owner) {
        for (ObjectAddress key : storage.dependentsOf(owner)) {
            ObjectNode dependent = storage.get(key).deepCopy();
            ArrayNode owners = dependent.withArray("/metadata/ownerReferences");
            owners.removeIf(reference -> reference.path("uid").asText().equals(owner));
            storage.put(key, dependent);
        }
    }

    /** Only a pod that a node may be running gets time to end. */
    private static long graceSeconds(ObjectAddress key, ObjectNode object, JsonNode options) {
        if (!key.type().equals(ResourceTypes.PODS)
                || object.at("/spec/nodeName").asText("").isEmpty()
                || FINISHED.contains(object.at("/status/phase").asText())) {
            return 0;
        }
        long usual = object.at("/spec/terminationGracePeriodSeconds").asLong();
        long seconds = options.path("gracePeriodSeconds").asLong(-1);
        return Math.max(0, Math.min(seconds < 0 ? usual : seconds, Integer.MAX_VALUE));
    }

    private static boolean hasFinalizers(ObjectNode object) {
        return !object.at("/metadata/finalizers").isEmpty();
    }
}
