package dev.stoker.spec;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A manifest that was accepted.
 *
 * @param document the application's document as the user wrote it, with placeholders filled; holds secret values
 * @param idempotencyKey the request's key, else the manifest's
 * @param generatedName whether Stoker made the name up
 */
public record Reading(
        ApplicationSpec spec,
        List<Fault> warnings,
        JsonNode document,
        @Nullable String idempotencyKey,
        boolean generatedName) {
    public Reading {
        warnings = List.copyOf(warnings);
    }
}
