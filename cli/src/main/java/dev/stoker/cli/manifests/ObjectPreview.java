package dev.stoker.cli.manifests;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.cli.api.ObjectKind;
import dev.stoker.engine.kind.Kind;
import dev.stoker.engine.kind.KindManifest;
import dev.stoker.engine.kind.KindReading;
import dev.stoker.engine.kind.Kinds;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import java.time.Instant;
import java.util.List;

/**
 * A schedule or a queue as a server with the default settings would create it.
 *
 * @param status the kind's own fields
 */
public record ObjectPreview(String name, List<Fault> warnings, JsonNode status) {

    static ObjectPreview of(ObjectKind kind, String text, ReadOptions options, Instant now)
            throws InvalidManifestException {
        Kind<?, ?> reader = Kinds.registered().stream()
                .filter(registered -> registered.names().route().equals(kind.route()))
                .findFirst()
                .orElseThrow();
        KindReading reading = Kinds.read(reader, TextNode.valueOf(text), options, ReaderSettings.DEFAULT)
                .orElseThrow(() -> new InvalidManifestException(
                        List.of(new Fault("kind", "expected " + reader.names().kind(), null)), false, null, null));
        KindManifest manifest = reading.manifest();
        return new ObjectPreview(manifest.key().name(), reading.warnings(), Kinds.preview(reader, manifest, now));
    }
}
