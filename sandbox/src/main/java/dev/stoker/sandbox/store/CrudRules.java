package dev.stoker.sandbox.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.server.mock.KubernetesAttributesExtractor;
import io.fabric8.kubernetes.client.server.mock.crud.KubernetesCrudDispatcherException;
import io.fabric8.kubernetes.client.server.mock.crud.KubernetesCrudDispatcherHandler;
import io.fabric8.kubernetes.client.server.mock.crud.KubernetesCrudPersistence;
import io.fabric8.kubernetes.client.server.mock.crud.PostHandler;
import io.fabric8.kubernetes.client.server.mock.crud.PutHandler;
import io.fabric8.mockwebserver.crud.Attribute;
import io.fabric8.mockwebserver.crud.AttributeSet;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Asks the handlers of fabric8's CRUD server what an object becomes when it is created or replaced: they give its
 * creation time and generation, and keep status and spec apart. They see one object at a time. That server's own
 * storage and HTTP layer are not used: they keep every request, scan all objects for each one, and can neither resume
 * a watch nor stream a log.
 */
final class CrudRules implements KubernetesCrudPersistence {
    private static final KubernetesAttributesExtractor PATHS = new KubernetesAttributesExtractor();
    private static final List<String> DELETION_MARKS = List.of("deletionTimestamp", "deletionGracePeriodSeconds");

    private final ObjectAddress key;
    private final @Nullable ObjectNode current;
    private String result = "";

    private CrudRules(ObjectAddress key, @Nullable ObjectNode current) {
        this.key = key;
        this.current = current;
    }

    static ObjectNode created(ObjectAddress key, ObjectNode wanted) {
        CrudRules rules = new CrudRules(key, null);
        ObjectNode object = rules.ask(new PostHandler(PATHS, rules), "", wanted);
        // The handler counts uids from 1 in every JVM, so after a restart a new object would pass for an old one.
        ObjectJson.metadata(object).put("uid", UUID.randomUUID().toString());
        return object;
    }

    /** The result keeps the current resource version and deletion marks. */
    static ObjectNode replaced(ObjectAddress key, ObjectNode current, ObjectNode wanted, boolean status) {
        CrudRules rules = new CrudRules(key, current);
        ObjectNode next = rules.ask(new PutHandler(rules), status ? "/object/status" : "/object", wanted);
        for (String field : DELETION_MARKS) {
            if (current.get("metadata").has(field)) {
                ObjectJson.metadata(next).set(field, current.get("metadata").get(field));
            }
        }
        ObjectJson.metadata(next).put("resourceVersion", ObjectJson.meta(current, "resourceVersion"));
        return next;
    }

    private ObjectNode ask(KubernetesCrudDispatcherHandler handler, String pathEnd, ObjectNode wanted) {
        // The handler would remove an object that is marked, and so end a pod's grace period at its next update.
        ObjectJson.metadata(wanted).remove(DELETION_MARKS);
        String scope = key.namespace().isEmpty() ? "" : "/namespaces/" + key.namespace();
        try {
            handler.handle("/api/v1" + scope + "/objects" + pathEnd, "application/json", wanted.toString());
        } catch (KubernetesCrudDispatcherException e) {
            throw new ApiException(e.getCode(), "Invalid", String.valueOf(e.getMessage()));
        } catch (KubernetesClientException | IllegalArgumentException e) {
            throw ApiException.badRequest("the metadata of " + key + " is malformed");
        }
        ObjectNode object = ObjectJson.asObject(ObjectJson.parse(result));
        if (key.namespace().isEmpty()) {
            ObjectJson.metadata(object).remove("namespace");
        }
        return object;
    }

    /** The store numbers a change when it keeps it. */
    @Override
    public long requestResourceVersion() {
        return 0;
    }

    @Override
    public AttributeSet getKey(String path) {
        return new AttributeSet(new Attribute(KubernetesAttributesExtractor.NAME, key.name()));
    }

    @Override
    public Map.@Nullable Entry<AttributeSet, String> findResource(AttributeSet attributes) {
        return current == null ? null : Map.entry(attributes, current.toString());
    }

    @Override
    public boolean isStatusSubresourceEnabledForResource(String path) {
        return key.type().hasStatus();
    }

    @Override
    public void processEvent(
            String path, AttributeSet next, AttributeSet previous, GenericKubernetesResource resource, String state) {
        result = state;
    }

    @Override
    public void reset() {
        result = "";
    }
}
