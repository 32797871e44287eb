package dev.stoker.spec;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A manifest that was accepted.
 *
 * @param document the application's document as the user wrote it, with placeholders filled; holds secret values
 * @param idempotencyKey the request's key, else the manifest's
 * @param generatedName whether Stoker made the name up
 * @param paths the program's files that are named by a bare or {@code file:} path, which an upload can bring
 * @param statedSpec the spec before it is adjusted to come out as under the manifest's own system. Format version 1
 *     stored this, so by it a manifest is known to be the one that was stored then
 */
public record Reading(
        ApplicationSpec spec,
        List<Fault> warnings,
        JsonNode document,
        @Nullable String idempotencyKey,
        boolean generatedName,
        List<String> paths,
        @JsonIgnore ApplicationSpec statedSpec) {
    public Reading {
        warnings = List.copyOf(warnings);
        paths = List.copyOf(paths);
    }

    /** A reading that names no paths, of a spec that was not adjusted. */
    public Reading(
            ApplicationSpec spec,
            List<Fault> warnings,
            JsonNode document,
            @Nullable String idempotencyKey,
            boolean generatedName) {
        this(spec, warnings, document, idempotencyKey, generatedName, List.of(), spec);
    }
}
