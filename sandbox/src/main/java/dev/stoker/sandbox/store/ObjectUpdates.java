package dev.stoker.sandbox.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Clock;
import java.util.UUID;

/** Creates and changes objects. Each method may modify the body that it is given. */
public final class ObjectUpdates {
    private final Storage storage;
    private final Deletions deletions;
    private final Clock clock;
    private final boolean dryRun;

    public ObjectUpdates(Storage storage, Deletions deletions, Clock clock) {
        this(storage, deletions, clock, false);
    }

    private ObjectUpdates(Storage storage, Deletions deletions, Clock clock, boolean dryRun) {
        this.storage = storage;
        this.deletions = deletions;
        this.clock = clock;
        this.dryRun = dryRun;
    }

    /** The same checks and answers, with nothing kept. */
    public ObjectUpdates dryRun() {
        return new ObjectUpdates(storage, deletions, clock, true);
    }

    public ObjectNode create(ResourceType type, String namespace, ObjectNode body) {
        String name = ObjectJson.meta(body, "name");
        if (name.isEmpty() && !ObjectJson.meta(body, "generateName").isEmpty()) {
            name = ObjectJson.meta(body, "generateName")
                    + UUID.randomUUID().toString().substring(0, 5);
        }
        ObjectAddress key = new ObjectAddress(type, namespace, name);
        BuiltInAdmission.checkName(key);
        if (storage.find(key).isPresent()) {
            throw new ApiException(409, "AlreadyExists", key + " already exists");
        }
        ObjectNode object = CrudRules.created(key, addressed(key, body));
        BuiltInAdmission.admit(key, object);
        if (type.namespaced()) {
            ensureNamespace(namespace);
        }
        keep(key, object);
        if (type.equals(ResourceTypes.NAMESPACES) && !dryRun) {
            create(ResourceTypes.SERVICE_ACCOUNTS, name, named("default"));
        }
        return object;
    }

    /** Replaces the object, or only its status. */
    public ObjectNode replace(ObjectAddress key, ObjectNode body, boolean status) {
        ObjectNode current = key.type().present(storage.get(key));
        Deletions.checkPreconditions(key, current, body.path("metadata"));
        ObjectNode next = CrudRules.replaced(key, current, addressed(key, body), status);
        BuiltInAdmission.admit(key, next);
        if (!next.equals(current)) {
            keep(key, next);
        }
        return next;
    }

    /** Patches the object, or only its status. A server-side apply creates one that is missing. */
    public ObjectNode patch(ObjectAddress key, Patch kind, JsonNode patch, boolean status) {
        if (kind == Patch.APPLY && !status && storage.find(key).isEmpty()) {
            return create(key.type(), key.namespace(), addressed(key, ObjectJson.asObject(patch)));
        }
        return replace(key, kind.apply(key.type().present(storage.get(key)), patch), status);
    }

    /** Gives a pod to the node that a {@code Binding} names. */
    public void bind(ObjectAddress key, JsonNode binding) {
        ObjectNode pod = storage.get(key);
        Deletions.checkPreconditions(key, pod, binding.path("metadata"));
        if (!pod.at("/spec/nodeName").asText("").isEmpty()) {
            throw ApiException.conflict(key, "the pod is already assigned to a node");
        }
        ObjectNode bound = withCondition(pod, condition("PodScheduled"));
        bound.withObjectProperty("spec")
                .put("nodeName", binding.at("/target/name").asText());
        keep(key, bound);
    }

    /** Deletes a pod as the Eviction API does, with the condition that tells of it. */
    public void evict(ObjectAddress key, JsonNode eviction) {
        ObjectNode pod = storage.get(key);
        ObjectNode options = eviction.path("deleteOptions") instanceof ObjectNode given ? given : ObjectJson.object();
        // Checked before the condition is written, which changes the pod's version.
        Deletions.checkPreconditions(key, pod, options.path("preconditions"));
        options.remove("preconditions");
        if (!dryRun && options.path("dryRun").isEmpty()) {
            ObjectNode condition = condition("DisruptionTarget")
                    .put("reason", "EvictionByEvictionAPI")
                    .put("message", "Eviction API: evicting");
            storage.put(key, withCondition(pod, condition));
            deletions.delete(key, options);
        }
    }

    /** Any namespace comes into being on first use, so that a manifest for some cluster runs as it is. */
    public void ensureNamespace(String name) {
        if (storage.find(new ObjectAddress(ResourceTypes.NAMESPACES, "", name)).isEmpty()) {
            create(ResourceTypes.NAMESPACES, "", named(name));
        }
    }

    private void keep(ObjectAddress key, ObjectNode object) {
        if (!dryRun) {
            storage.put(key, object);
            deletions.settle(key, object);
        }
    }

    private ObjectNode condition(String type) {
        return ObjectJson.object()
                .put("type", type)
                .put("status", "True")
                .put("lastTransitionTime", ObjectJson.time(clock.instant()));
    }

    private static ObjectNode withCondition(ObjectNode pod, ObjectNode condition) {
        ObjectNode copy = pod.deepCopy();
        copy.withArray("/status/conditions")
                .removeIf(old -> old.path("type").equals(condition.get("type")))
                .add(condition);
        return copy;
    }

    /** Fills in what the URL says, and refuses a body that says otherwise. */
    private static ObjectNode addressed(ObjectAddress key, ObjectNode body) {
        ObjectNode metadata = ObjectJson.metadata(body);
        agree(body, "kind", key.type().kind());
        agree(metadata, "name", key.name());
        if (key.type().namespaced()) {
            agree(metadata, "namespace", key.namespace());
        } else {
            metadata.remove("namespace");
        }
        return body.put("apiVersion", key.type().apiVersion());
    }

    private static void agree(ObjectNode node, String field, String fromUrl) {
        String given = node.path(field).asText("");
        if (!given.isEmpty() && !given.equals(fromUrl)) {
            throw ApiException.badRequest(
                    "the " + field + " of the object (" + given + ") does not match that of the URL (" + fromUrl + ")");
        }
        node.put(field, fromUrl);
    }

    private static ObjectNode named(String name) {
        ObjectNode object = ObjectJson.object();
        ObjectJson.metadata(object).put("name", name);
        return object;
    }
}
