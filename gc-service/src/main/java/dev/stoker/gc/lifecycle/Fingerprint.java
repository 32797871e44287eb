package dev.stoker.gc.lifecycle;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Upload;
import java.util.Arrays;
import java.util.List;

/**
 * What the user wrote for a run, apart from all that a release or a setting derives from it. A stored format: the same
 * manifest must have the same digest in every release.
 *
 * @param digest of the manifest with its variables filled in, and of the uploaded files. It leaves out the order of keys,
 *     quotes, nulls, and the fields that restart nothing
 * @param drifted whether the stored spec has changed without a restart, so that the run may have begun with another
 */
record Fingerprint(String digest, boolean drifted) {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

    static Fingerprint of(Input.Submit submit, boolean drifted) {
        return new Fingerprint(ofRun(submit.reading(), submit.sender().resource() == null), drifted);
    }

    /** The digest of a whole manifest, by which an idempotency key knows it again. */
    static String ofManifest(Reading reading) {
        ApplicationSpec spec = reading.spec();
        return SpecIdentity.sha256(Arrays.asList(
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
        return SpecIdentity.sha256(run);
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
                    .addAll(node.valueStream().map(Fingerprint::plain).toList());
        }
        return node.isNull() ? node : JSON.textNode(node.asText());
    }
}
