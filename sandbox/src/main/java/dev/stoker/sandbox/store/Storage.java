package dev.stoker.sandbox.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** All objects, in memory and on disk, with an index by owner. It numbers the changes and applies no rule. */
public final class Storage {
    private final ResourceTypes resourceTypes = new ResourceTypes();
    private final Map<String, ObjectCollection> collections = new HashMap<>();
    private final Map<String, ObjectAddress> byUid = new HashMap<>();
    private final Map<String, Map<String, ObjectAddress>> dependents = new HashMap<>();
    private final ObjectFiles files;
    private final long firstVersion;
    private long version;

    /** Versions start from the time, so that those of an earlier run are always too old to watch from. */
    public Storage(Path folder, Instant now) {
        this.files = new ObjectFiles(folder);
        this.version = ChronoUnit.MICROS.between(Instant.EPOCH, now);
        files.load(ResourceTypes.DEFINITIONS).forEach(resourceTypes::define);
        Map<ObjectAddress, ObjectNode> found = new HashMap<>();
        for (String id : resourceTypes.all().map(ResourceType::id).distinct().toList()) {
            ResourceType type = resourceTypes.byId(id).orElseThrow();
            for (ObjectNode object : files.load(type)) {
                found.put(ObjectAddress.of(type, object), object);
                version =
                        Math.max(version, object.at("/metadata/resourceVersion").asLong());
            }
        }
        this.firstVersion = ++version;
        found.forEach((key, object) -> {
            collection(key.type()).restore(key, object);
            index(key, object);
        });
    }

    public ResourceTypes resourceTypes() {
        return resourceTypes;
    }

    /** The version of the latest change. */
    public long version() {
        return version;
    }

    /** The stored object itself: copy it before changing it. */
    public Optional<ObjectNode> find(ObjectAddress key) {
        return Optional.ofNullable(collection(key.type()).get(key));
    }

    public ObjectNode get(ObjectAddress key) {
        return find(key).orElseThrow(() -> ApiException.notFound(key));
    }

    public List<ObjectNode> list(ResourceType type, Selector selector) {
        return collection(type).list(selector);
    }

    /** Starts a watch after a version, or with the present objects if that is 0. Returns what ends it. */
    public Runnable watch(ResourceType type, Selector selector, long from, WatchListener listener) {
        return collection(type).watch(selector, from, listener);
    }

    void put(ObjectAddress key, ObjectNode object) {
        ObjectJson.metadata(object).put("resourceVersion", Long.toString(++version));
        files.save(key.type(), object);
        find(key).ifPresent(this::unindex);
        index(key, object);
        if (key.type().equals(ResourceTypes.DEFINITIONS)) {
            resourceTypes.define(object);
        }
        collection(key.type()).put(key, object, version);
    }

    void remove(ObjectAddress key, ObjectNode lastState) {
        ObjectNode last = lastState.deepCopy();
        ObjectJson.metadata(last).put("resourceVersion", Long.toString(++version));
        files.delete(key.type(), last);
        unindex(get(key));
        collection(key.type()).remove(key, last, version);
    }

    List<ObjectAddress> keys() {
        return List.copyOf(byUid.values());
    }

    List<ObjectAddress> dependentsOf(String uid) {
        return List.copyOf(dependents.getOrDefault(uid, Map.of()).values());
    }

    /** Whether it names owners and none of them exists. */
    boolean isOrphan(ObjectNode object) {
        List<String> owners = owners(object);
        return !owners.isEmpty() && owners.stream().noneMatch(byUid::containsKey);
    }

    private void index(ObjectAddress key, ObjectNode object) {
        String uid = ObjectJson.meta(object, "uid");
        byUid.put(uid, key);
        for (String owner : owners(object)) {
            dependents.computeIfAbsent(owner, none -> new LinkedHashMap<>()).put(uid, key);
        }
    }

    private void unindex(ObjectNode object) {
        String uid = ObjectJson.meta(object, "uid");
        byUid.remove(uid);
        for (String owner : owners(object)) {
            dependents.computeIfPresent(owner, (same, owned) -> {
                owned.remove(uid);
                return owned.isEmpty() ? null : owned;
            });
        }
    }

    private static List<String> owners(JsonNode object) {
        return object.at("/metadata/ownerReferences")
                .valueStream()
                .map(owner -> owner.path("uid").asText())
                .toList();
    }

    private ObjectCollection collection(ResourceType type) {
        return collections.computeIfAbsent(type.id(), id -> new ObjectCollection(firstVersion));
    }
}
