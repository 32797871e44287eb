package dev.stoker.spec;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a request adds to its manifest.
 *
 * @param namespace for a manifest that names none; absent: {@code default}
 * @param variables values for {@code ${NAME}} placeholders
 * @param nameSeed determines a made-up name where there is no idempotency key, so that every reader of one request
 *     arrives at the same name
 * @param upload a zip, in base64, of files that the manifest names by a bare or {@code file:} path
 * @param rerun the application that the manifest was edited from, and is to replace
 */
public record ReadOptions(
        @Nullable String namespace,
        Map<String, String> variables,
        @Nullable String idempotencyKey,
        String nameSeed,
        @Nullable String upload,
        @Nullable Rerun rerun) {
    public ReadOptions {
        variables = Map.copyOf(variables);
    }

    /** Options for a manifest that stands by itself. */
    public ReadOptions(
            @Nullable String namespace,
            Map<String, String> variables,
            @Nullable String idempotencyKey,
            String nameSeed,
            @Nullable String upload) {
        this(namespace, variables, idempotencyKey, nameSeed, upload, null);
    }

    /** Options without an upload. */
    public ReadOptions(
            @Nullable String namespace,
            Map<String, String> variables,
            @Nullable String idempotencyKey,
            String nameSeed) {
        this(namespace, variables, idempotencyKey, nameSeed, null);
    }
}
