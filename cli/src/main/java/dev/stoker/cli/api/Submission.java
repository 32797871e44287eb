package dev.stoker.cli.api;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A manifest and what goes with it.
 *
 * @param replace whether it may replace an object's spec, as {@code apply} does
 * @param namespace for a manifest that names none
 * @param upload a zip of its files, in base64
 */
public record Submission(
        ObjectKind kind,
        String manifest,
        boolean replace,
        boolean dryRun,
        @Nullable String namespace,
        Map<String, String> variables,
        @Nullable String idempotencyKey,
        @Nullable String upload) {

    public Submission asDryRun() {
        return new Submission(kind, manifest, replace, true, namespace, variables, idempotencyKey, upload);
    }
}
