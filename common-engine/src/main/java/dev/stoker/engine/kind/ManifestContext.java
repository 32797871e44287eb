package dev.stoker.engine.kind;

import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Findings;
import java.util.Map;

/**
 * What lies around a spec while it is read.
 *
 * @param metadata its name, labels and namespace have been checked
 * @param namespace the object's, also where the manifest names none
 * @param variables those that the request gave, which are filled in already
 * @param findings for what another reader finds in a part of the manifest
 */
public record ManifestContext(
        Field metadata, String namespace, Map<String, String> variables, ReaderSettings server, Findings findings) {}
