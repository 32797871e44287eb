package dev.stoker.submitter.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;

/** The API server. Each method makes one request, never repeats it, and tells of any failure by its reply. */
public interface KubernetesApi {
    ApiReply create(JsonNode object);

    ApiReply get(ObjectRef object);

    /** Applies a JSON merge patch. */
    ApiReply patch(ObjectRef object, JsonNode patch);

    /**
     * Deletes the object only if it has this uid. What it owns follows in the background.
     *
     * @param force without a grace period, and without waiting for the node
     */
    ApiReply delete(ObjectRef object, String uid, boolean force);

    /** From the API server's cache, which is cheap and may be a moment behind. */
    ApiReply listPods(String namespace, Map<String, String> labels);
}
