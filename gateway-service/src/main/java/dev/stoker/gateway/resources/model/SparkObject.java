package dev.stoker.gateway.resources.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.Request;
import dev.stoker.events.ResourceRef;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One SparkApplication object, as the API server returns it.
 *
 * @param claimDropped whether its claim is only remembered, and has to be written again
 */
public record SparkObject(ApiGroup group, JsonNode json, boolean claimDropped) implements ResourceObject {

    public SparkObject(ApiGroup group, JsonNode json) {
        this(group, json, false);
    }

    @Override
    public KindNames kind() {
        return group.names();
    }

    public Instant createdAt() {
        return Instant.parse(metadata().path("creationTimestamp").asText());
    }

    public SparkObjectSpec spec() {
        return new SparkObjectSpec(json.path("spec"));
    }

    @Override
    public ObjectNode manifest() {
        ObjectNode written = ResourceObject.super.manifest();
        return Kueue.manages(this) ? Kueue.withoutZeroExecutors(written) : written;
    }

    public Optional<ClaimAnnotation> claim() {
        return ClaimAnnotation.parse(metadata()
                        .path("annotations")
                        .path(ClaimAnnotation.NAME)
                        .asText())
                .filter(claim -> claim.uid().equals(uid()));
    }

    public Optional<ClaimAnnotation> claimOf(ClaimAnnotation.Disposition disposition) {
        return claim().filter(claim -> claim.disposition() == disposition);
    }

    /** This object with its earlier self's claim, where an edit dropped the annotation, as {@code kubectl replace} does. */
    public SparkObject keepingClaimOf(SparkObject earlier) {
        Optional<ClaimAnnotation> lost =
                earlier.claim().filter(claim -> claim.uid().equals(uid()) && claim().isEmpty());
        if (lost.isEmpty()) {
            return this;
        }
        ObjectNode copy = json.deepCopy();
        ObjectNode annotations = copy.withObject("/metadata/annotations");
        annotations.put(ClaimAnnotation.NAME, lost.get().text());
        installation().or(earlier::installation).ifPresent(name -> annotations.put(INSTALLATION, name));
        return new SparkObject(group, copy, true);
    }

    /** A claim on the object as it is now. */
    public ClaimAnnotation claimed(ClaimAnnotation.Disposition disposition) {
        return new ClaimAnnotation(disposition, uid(), generation(), spec().digest());
    }

    /** Whether it was edited, since the claim, in a way that calls for a new run. */
    public boolean editedSince(ClaimAnnotation claim) {
        return generation() > claim.generation() && !spec().matches(claim.digest());
    }

    /** The index of a finalizer that the group's operator left. Only Stoker would still remove it. */
    public OptionalInt operatorFinalizer() {
        JsonNode finalizers = metadata().path("finalizers");
        return IntStream.range(0, finalizers.size())
                .filter(index ->
                        finalizers.path(index).asText().equals(kind().plural() + "." + group.group() + "/finalizer"))
                .findFirst();
    }

    /** @param unique completes the id, so that no caller can take it beforehand */
    public Request.SubmitRequested submission(String unique, long generation, @Nullable Long sameRunAs) {
        String requestId = uid() + "/" + generation() + "/" + unique;
        return submission(requestId, new ResourceRef(group.group(), uid(), generation, sameRunAs));
    }
}
