package dev.stoker.gc.lifecycle.requests;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.engine.Idempotency;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.lifecycle.model.Fingerprint;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Upload;
import java.util.Arrays;
import java.util.List;

/**
 * Digests what the user wrote. The results are stored, so the same manifest must have the same digest in every release.
 * It covers the manifest with its variables filled in and the uploaded files, and leaves out the order of keys, quotes,
 * nulls, and the fields that restart nothing.
 */
public final class Fingerprints {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

    private Fingerprints() {}

    public static Fingerprint of(ApplicationInput.Submit submit, boolean drifted) {
        return new Fingerprint(ofRun(submit.reading(), submit.sender().resource() == null), drifted);
    }

    /** The digest of a whole manifest, by which an idempotency key knows it again. */
    public static String ofManifest(Reading reading) {
        ApplicationSpec spec = reading.spec();
        return Idempotency.digest(Arrays.asList(
                ofRun(reading, true),
                spec.annotations(),
                spec.suspend(),
                spec.policy().retention().ttlMillis()));
    }

    /** @param withMetadata false for an object, whose labels and annotations other tools change at any time */
    private static String ofRun(Reading reading, boolean withMetadata) {
        ApplicationSpec spec = reading.spec();
        ObjectNode written = (ObjectNode) plain(reading.document());
        written.remove(List.of("apiVersion", "kind", "idempotency_key"));
        if (written.remove("metadata") instanceof ObjectNode metadata && withMetadata) {
            metadata.retain("labels", "annotations");
            drop(metadata, "labels", List.of());
            drop(metadata, "annotations", List.copyOf(spec.annotations().keySet()));
            drop(metadata, "annotations", List.of("stoker.dev/idempotency-key"));
            written.set("metadata", metadata);
            drop(written, "metadata", List.of());
        }
        if (written.get("spec") instanceof ObjectNode fields) {
            fields.remove(List.of("suspend", "timeToLiveSeconds"));
            drop(fields, "applicationTolerations", List.of("ttlAfterStopMillis"));
        }
        ArrayNode run = JSON.arrayNode().add(spec.format().name()).add(written);
        Upload upload = spec.workload().upload();
        if (upload != null) {
            upload.files().forEach(file -> run.addArray().add(file.name()).add(file.sha256()));
        }
        return Idempotency.digest(run);
    }

    /** Takes fields out of a mapping, and the mapping too if nothing is left in it. */
    private static void drop(ObjectNode parent, String mapping, List<String> fields) {
        if (parent.get(mapping) instanceof ObjectNode found
                && found.remove(fields).isEmpty()) {
            parent.remove(mapping);
        }
    }

    /** A copy in which every scalar is text, as the reader takes it. */
    private static JsonNode plain(JsonNode node) {
        if (node.isObject()) {
            ObjectNode copy = JSON.objectNode();
            node.propertyStream()
                    .filter(field -> !field.getValue().isNull())
                    .forEach(field -> copy.set(field.getKey(), plain(field.getValue())));
            return copy;
        }
        if (node.isArray()) {
            return JSON.arrayNode()
                    .addAll(node.valueStream().map(Fingerprints::plain).toList());
        }
        return node.isNull() ? node : JSON.textNode(node.asText());
    }
}
