package dev.stoker.gateway.resources.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.Status;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One object of any custom resource, as the API server returns it. */
public interface ResourceObject {
    /** The user that an object's requests are recorded under. The API server's audit log has the real one. */
    String USER = "kubernetes";

    /** Annotation: the one installation that handles the object. The first to see it sets this, unless the user has. */
    String INSTALLATION = "stoker.dev/installation";

    KindNames kind();

    JsonNode json();

    default JsonNode metadata() {
        return json().path("metadata");
    }

    default JsonNode status() {
        return json().path("status");
    }

    default ObjectKey key() {
        return new ObjectKey(
                kind().route(),
                metadata().path("namespace").asText(),
                metadata().path("name").asText());
    }

    default String uid() {
        return metadata().path("uid").asText();
    }

    default long generation() {
        return metadata().path("generation").asLong(1);
    }

    default ResourceRef ref() {
        return new ResourceRef(kind().group(), uid(), generation());
    }

    default boolean owns(Status stored) {
        ResourceRef owner = stored.resource();
        return owner != null && owner.uid().equals(uid());
    }

    /** Whether it was deleted, and only finalizers keep it. */
    default boolean deleting() {
        return metadata().hasNonNull("deletionTimestamp");
    }

    /** Whether it was deleted with {@code --cascade=orphan}, and Kubernetes had yet to release what it owns. */
    default boolean orphaning() {
        return metadata().path("finalizers").valueStream().map(JsonNode::asText).anyMatch("orphan"::equals);
    }

    default Optional<String> installation() {
        return annotation(INSTALLATION);
    }

    default Optional<String> annotation(String name) {
        return Optional.of(metadata().path("annotations").path(name).asText()).filter(value -> !value.isEmpty());
    }

    default String resourceVersion() {
        return metadata().path("resourceVersion").asText();
    }

    default boolean isOwnedBy(String ownerUid) {
        return metadata().path("ownerReferences").valueStream().anyMatch(owner -> owner.path("uid")
                .asText()
                .equals(ownerUid));
    }

    /** The request to apply the object as it is. gc takes no earlier generation after a later one. */
    default SubmitRequested submission(String requestId, ResourceRef as) {
        return submission(requestId, as, manifest());
    }

    default SubmitRequested submission(String requestId, ResourceRef as, JsonNode manifest) {
        return new SubmitRequested(requestId, Mode.APPLY, null, manifest, key().namespace(), Map.of(), USER, as);
    }

    /** What the user wrote, without Stoker's annotations and kubectl's copy of the spec. */
    default ObjectNode manifest() {
        List<String> unsent = List.of(
                "kubectl.kubernetes.io/last-applied-configuration",
                ClaimAnnotation.NAME,
                NextRunAnnotation.NAME,
                INSTALLATION);
        ObjectNode written = metadata().<ObjectNode>deepCopy().retain("name", "namespace", "labels", "annotations");
        if (written.get("annotations") instanceof ObjectNode annotations
                && annotations.remove(unsent).isEmpty()) {
            written.remove("annotations");
        }
        ObjectNode manifest = JsonNodeFactory.instance.objectNode();
        manifest.put("apiVersion", kind().apiVersion())
                .put("kind", kind().kind())
                .set("metadata", written);
        return json().has("spec") ? manifest.set("spec", json().get("spec")) : manifest;
    }
}
