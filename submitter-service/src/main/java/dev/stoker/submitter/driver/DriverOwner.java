package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.PodMarks;
import dev.stoker.events.ResourceRef;
import java.util.Map;
import java.util.Optional;

/** The SparkApplication object that owns a driver. */
public record DriverOwner(String apiVersion, String name, String uid) {
    public static final String KIND = "SparkApplication";

    private static final String BLOCKS = "blockOwnerDeletion";
    private static final Map<String, String> VERSIONS =
            Map.of("sparkoperator.k8s.io", "v1beta2", "spark.apache.org", "v1");

    /** Empty for an application that came by HTTP or by topic. */
    public static Optional<DriverOwner> of(RunDriver order) {
        ResourceRef object = order.owner();
        return object == null
                ? Optional.empty()
                : Optional.ofNullable(VERSIONS.get(object.group()))
                        .map(version -> new DriverOwner(
                                object.group() + "/" + version, order.id().name(), object.uid()));
    }

    /**
     * Adds the reference after those that the pod's template names. A pod has one controller at most, so a template's
     * stays. Kubernetes takes the reference off a pod that has another owner even where the object is deleted with its
     * pods, so only a sole owner's loss can be read as an orphaning.
     */
    public void addTo(ObjectNode pod) {
        ObjectNode metadata = pod.withObjectProperty("metadata");
        ArrayNode owners = metadata.withArrayProperty("ownerReferences").removeIf(this::isNamedBy);
        ObjectNode annotations = metadata.withObjectProperty("annotations");
        if (owners.isEmpty()) {
            annotations.put(PodMarks.OWNER, uid);
        } else {
            annotations.remove(PodMarks.OWNER);
        }
        boolean controlled =
                owners.valueStream().anyMatch(other -> other.path("controller").asBoolean());
        owners.addObject()
                .put("apiVersion", apiVersion)
                .put("kind", KIND)
                .put("name", name)
                .put("uid", uid)
                .put("controller", !controlled)
                .put(BLOCKS, true);
    }

    /** Lets the object be deleted in the foreground without waiting for this pod, which takes no right to ask for. */
    public void unblock(ObjectNode pod) {
        pod.at("/metadata/ownerReferences")
                .valueStream()
                .filter(this::isNamedBy)
                .forEach(reference -> ((ObjectNode) reference).remove(BLOCKS));
    }

    private boolean isNamedBy(JsonNode reference) {
        return reference.path("uid").asText().equals(uid);
    }
}
