package dev.stoker.engine.kind;

import dev.stoker.spec.Fault;
import java.util.List;

/**
 * A manifest of a registered kind that was accepted.
 *
 * @param warnings with their lines, which are not stored: moving a field does not change a manifest
 */
public record KindReading(KindManifest manifest, List<Fault> warnings) {}
