package dev.stoker.engine.kind;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stoker.engine.Engine;
import dev.stoker.engine.InMemoryStores;
import dev.stoker.engine.Sender;
import dev.stoker.engine.StoreReader;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.document.Documents;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Limits;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.document.Placeholders;
import dev.stoker.spec.draft.Envelope;
import dev.stoker.spec.draft.Masks;
import dev.stoker.spec.draft.UnfilledPlaceholders;
import dev.stoker.spec.kubernetes.Metadata;
import dev.stoker.spec.kubernetes.Names;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** The registered kinds, and the reader of their manifests. The gateway and gc use it alike. */
public final class Kinds {
    private static final int MAX_KEY_LENGTH = 64;

    private Kinds() {}

    /** Every kind but applications, whose controller is gc's own. */
    public static List<Kind<?, ?>> registered() {
        List<Kind<?, ?>> kinds = new ArrayList<>();
        ServiceLoader.load(Kind.class).forEach(kinds::add);
        return List.copyOf(kinds);
    }

    /**
     * Reads a manifest, given as an object or as its text, unless it holds no document of this kind.
     *
     * @param server for the namespaces that are served
     */
    public static Optional<KindReading> read(
            Kind<?, ?> kind, JsonNode manifest, ReadOptions options, ReaderSettings server)
            throws InvalidManifestException {
        KindNames names = kind.names();
        // Most manifests are applications, and are not parsed twice.
        if (!(manifest.isTextual()
                        ? manifest.textValue()
                        : manifest.path("kind").asText())
                .contains(names.kind())) {
            return Optional.empty();
        }
        Findings findings = new Findings();
        Limits.checkSize(manifest.isTextual() ? manifest.textValue() : manifest.toString());
        List<Node> documents = manifest.isTextual()
                ? Documents.parse(manifest.textValue(), findings)
                : Documents.of(manifest, findings);
        Node own = documents.stream()
                .filter(document -> isOf(names, document))
                .findFirst()
                .orElse(null);
        if (own == null) {
            return Optional.empty();
        }
        Node filled = Placeholders.fill(own, options.variables(), findings);
        Field root = Field.root(filled, findings);
        if (documents.size() > 1) {
            root.fault("the manifest holds " + documents.size()
                    + " documents, and a request takes one: send each by itself");
        }
        if (options.upload() != null) {
            root.fault("a " + names.kind() + " takes no files: send the manifest alone");
        }
        if (options.idempotencyKey() != null && options.idempotencyKey().length() > MAX_KEY_LENGTH) {
            findings.fault("idempotencyKey", "an idempotency key has at most " + MAX_KEY_LENGTH + " characters", 0);
        }
        root.get("apiVersion").required().oneOf(List.of(names.apiVersion()));
        Field metadata = root.get("metadata");
        String namespace = namespace(metadata.get("namespace"), options, server);
        String name = Names.objectName(metadata.get("name").required());
        Map<String, String> labels = Metadata.labels(metadata.get("labels"));
        Masks.refuse(filled, findings);
        Object spec = kind.readSpec(
                root.get("spec"), new ManifestContext(metadata, namespace, options.variables(), server, findings));
        root.get("kind");
        metadata.get("annotations");
        Envelope.skipBookkeeping(root);
        root.reportUnknown();
        UnfilledPlaceholders.report(filled, options.variables(), kind.placeholders(), findings);
        if (findings.hasFaults() || name == null) {
            throw findings.refusal(null, null);
        }
        List<Fault> warnings = findings.warnings();
        ObjectKey key = new ObjectKey(names.route(), namespace, name);
        return Optional.of(new KindReading(
                new KindManifest(key, labels, json(spec), Fault.describeAll(warnings)), warnings, filled));
    }

    /** The status that the object of this manifest would have, were it created now. */
    public static JsonNode preview(Kind<?, ?> kind, KindManifest manifest, Instant now) {
        KindInput.Apply apply = new KindInput.Apply(
                new Sender("", null, null), false, manifest, List.of(), null, "", MissingNode.getInstance());
        return new Engine(List.of(new KindController<>(kind, ReaderSettings.DEFAULT, () -> "")))
                .decide(new InMemoryStores(), apply, now).outputs().stream()
                        .flatMap(output ->
                                output.value() instanceof ObjectStatus made ? Stream.of(made.status()) : Stream.empty())
                        .findFirst()
                        .orElseThrow();
    }

    /** A value's JSON as it reads back from a store. Trees tell a long 1 from an int 1, and JSON does not. */
    static JsonNode json(Object value) {
        return Objects.requireNonNull(StoreReader.parse(RecordJson.write(value), JsonNode.class));
    }

    private static boolean isOf(KindNames names, Node document) {
        return document instanceof Node.Mapping object && object.text("kind").equals(names.kind());
    }

    private static String namespace(Field field, ReadOptions options, ReaderSettings server) {
        String requested =
                options.namespace() == null || options.namespace().isBlank() ? "default" : options.namespace();
        String namespace = Objects.requireNonNullElse(field.word(), requested);
        if (!Names.isDnsLabel(namespace)) {
            field.fault("expected " + Names.DNS_LABEL_RULE + ", found \"" + Findings.brief(namespace) + "\"");
        } else if (!server.namespaces().isEmpty() && !server.namespaces().contains(namespace)) {
            field.fault("this Stoker does not serve the namespace \"" + namespace
                    + "\": use one that is in its setting stoker.namespaces");
        }
        return namespace;
    }
}
