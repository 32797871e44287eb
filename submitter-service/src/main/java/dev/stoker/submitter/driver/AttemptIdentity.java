package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.AttemptId;
import dev.stoker.events.PodMarks;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.UUID;

/**
 * The names and labels of one attempt's objects. They follow from uid and attempt alone, so building twice gives the
 * same objects, and no two attempts share a name.
 *
 * @param prefix a DNS label that begins with a letter and leaves 16 of 63 characters for a suffix
 */
record AttemptIdentity(AttemptId id, String prefix, String sparkApplicationId, Map<String, String> marks) {
    private static final int STEM_LENGTH = 34;
    private static final int HASH_LENGTH = 12;

    static AttemptIdentity of(String installation, AttemptId id) {
        String hash = UUID.nameUUIDFromBytes((id.uid() + "/" + id.attempt()).getBytes(StandardCharsets.UTF_8))
                .toString()
                .replace("-", "");
        String stem =
                (Character.isLetter(id.name().charAt(0)) ? "" : "x") + id.name().replace('.', '-');
        String prefix = stem.substring(0, Math.min(STEM_LENGTH, stem.length())) + "-" + hash.substring(0, HASH_LENGTH);
        return new AttemptIdentity(id, prefix, "spark-" + hash, PodMarks.labels(installation, id));
    }

    String name(String suffix) {
        return prefix + "-" + suffix;
    }

    /** The labels that match this attempt's driver and no other pod. */
    ObjectNode driverSelector() {
        return JsonNodeFactory.instance
                .objectNode()
                .put("spark-app-selector", sparkApplicationId)
                .put(PodMarks.ROLE, "driver");
    }

    /** The labels by which users of kubeflow's operator select an application's pods and Services. */
    Map<String, String> kubeflowLabels() {
        return Map.of(
                DriverObjects.KUBEFLOW_NAME_LABEL, id.name(), "sparkoperator.k8s.io/submission-id", sparkApplicationId);
    }

    /** An empty object of this attempt. */
    ObjectNode newObject(String apiVersion, String kind, String name) {
        return complete(JsonNodeFactory.instance.objectNode(), apiVersion, kind, name);
    }

    /** Makes a partial object this attempt's. A name that it has stays. */
    ObjectNode complete(ObjectNode object, String apiVersion, String kind, String name) {
        object.put("apiVersion", apiVersion).put("kind", kind);
        JsonEdits.putIfAbsent(object.withObjectProperty("metadata"), "name", name);
        return mark(object);
    }

    ObjectNode mark(ObjectNode object) {
        ObjectNode metadata = object.withObjectProperty("metadata").put("namespace", id.namespace());
        JsonEdits.putAll(metadata, "labels", marks);
        return object;
    }
}
