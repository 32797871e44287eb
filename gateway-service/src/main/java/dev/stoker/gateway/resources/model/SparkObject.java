package dev.stoker.gateway.resources.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.Request;
import dev.stoker.events.ResourceRef;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One SparkApplication object, as the API server returns it.
 *
 * @param claimDropped whether its claim is only remembered, and has to be written again
 */
public record SparkObject(ApiGroup group, JsonNode json, boolean claimDropped) {
    /** Who a request from an object is recorded as; the API server's audit log knows who wrote the object. */
    public static final String USER = "kubernetes";

    /** Annotation: the one installation that handles the object. The first to claim it sets it, unless the user has. */
    public static final String INSTALLATION = "stoker.dev/installation";

    /** These hold a copy of the spec, or Stoker's own bookkeeping; neither is the user's word. */
    private static final List<String> UNSENT_ANNOTATIONS =
            List.of("kubectl.kubernetes.io/last-applied-configuration", Claim.ANNOTATION, INSTALLATION);

    public SparkObject(ApiGroup group, JsonNode json) {
        this(group, json, false);
    }

    public ApplicationKey key() {
        return new ApplicationKey(
                metadata().path("namespace").asText(), metadata().path("name").asText());
    }

    public String uid() {
        return metadata().path("uid").asText();
    }

    public long generation() {
        return metadata().path("generation").asLong(1);
    }

    public String resourceVersion() {
        return metadata().path("resourceVersion").asText();
    }

    public Instant createdAt() {
        return Instant.parse(metadata().path("creationTimestamp").asText());
    }

    /** Whether it was deleted, and only finalizers keep it. */
    public boolean deleting() {
        return metadata().hasNonNull("deletionTimestamp");
    }

    /** Whether it was deleted with {@code --cascade=orphan}, and Kubernetes had yet to release its pods. */
    public boolean orphaning() {
        return metadata().path("finalizers").valueStream().map(JsonNode::asText).anyMatch("orphan"::equals);
    }

    public ObjectSpec spec() {
        return new ObjectSpec(json.path("spec"));
    }

    public JsonNode status() {
        return json.path("status");
    }

    public Optional<Claim> claim() {
        return Claim.parse(metadata().path("annotations").path(Claim.ANNOTATION).asText())
                .filter(claim -> claim.uid().equals(uid()));
    }

    public Optional<Claim> claimOf(Claim.Kind kind) {
        return claim().filter(claim -> claim.kind() == kind);
    }

    public Optional<String> installation() {
        return Optional.of(metadata().path("annotations").path(INSTALLATION).asText())
                .filter(name -> !name.isEmpty());
    }

    /** This object with its earlier self's claim, where an edit dropped the annotation, as {@code kubectl replace} does. */
    public SparkObject keepingClaimOf(SparkObject earlier) {
        Optional<Claim> lost = earlier.claim().filter(claim -> claim.uid().equals(uid()) && claim().isEmpty());
        if (lost.isEmpty()) {
            return this;
        }
        ObjectNode copy = json.deepCopy();
        ObjectNode annotations = copy.withObject("/metadata/annotations");
        annotations.put(Claim.ANNOTATION, lost.get().text());
        installation().or(earlier::installation).ifPresent(name -> annotations.put(INSTALLATION, name));
        return new SparkObject(group, copy, true);
    }

    /** A claim on the object as it is now. */
    public Claim claimed(Claim.Kind kind) {
        return new Claim(kind, uid(), generation(), spec().digest());
    }

    /** Whether it was edited, since the claim, in a way that calls for a new run. */
    public boolean editedSince(Claim claim) {
        return generation() > claim.generation() && !spec().digest().equals(claim.digest());
    }

    /** Where among the finalizers the group's own operator has left one, which nobody else would ever remove. */
    public OptionalInt operatorFinalizer() {
        JsonNode finalizers = metadata().path("finalizers");
        return IntStream.range(0, finalizers.size())
                .filter(index -> finalizers.path(index).asText().equals(operatorFinalizerName()))
                .findFirst();
    }

    public String operatorFinalizerName() {
        return group.definition() + "/finalizer";
    }

    public boolean owns(ApplicationStatus application) {
        ResourceRef owner = application.resource();
        return owner != null && owner.uid().equals(uid());
    }

    /** How the id of each submission of this generation begins. */
    public String requestPrefix() {
        return uid() + "/" + generation() + "/";
    }

    /**
     * The request to run the object as it is. gc takes each generation once, so the id need not be the same in a repeat.
     *
     * @param unique completes the id, so that no caller can take it beforehand
     */
    public Request.SubmitRequested submission(String unique, long generation, @Nullable Long sameRunAs) {
        return new Request.SubmitRequested(
                requestPrefix() + unique,
                Request.Mode.APPLY,
                null,
                manifest(),
                key().namespace(),
                Map.of(),
                USER,
                new ResourceRef(group.group(), uid(), generation, sameRunAs));
    }

    private JsonNode manifest() {
        ObjectNode written = metadata().<ObjectNode>deepCopy().retain("name", "namespace", "labels", "annotations");
        if (written.get("annotations") instanceof ObjectNode annotations
                && annotations.remove(UNSENT_ANNOTATIONS).isEmpty()) {
            written.remove("annotations");
        }
        ObjectNode manifest = JsonNodeFactory.instance.objectNode();
        manifest.put("apiVersion", group.apiVersion())
                .put("kind", ApiGroup.KIND)
                .set("metadata", written);
        if (json.has("spec")) {
            manifest.set("spec", json.get("spec"));
        }
        return manifest;
    }

    private JsonNode metadata() {
        return json.path("metadata");
    }
}
