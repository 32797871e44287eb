package dev.stoker.engine.kind;

import dev.stoker.spec.Fault;
import dev.stoker.spec.document.Node;
import java.util.List;

/**
 * A manifest of a registered kind that was accepted.
 *
 * @param warnings with their lines, which are not stored: moving a field does not change a manifest
 * @param document as it was sent, with any status
 */
public record KindReading(KindManifest manifest, List<Fault> warnings, Node document) {}
