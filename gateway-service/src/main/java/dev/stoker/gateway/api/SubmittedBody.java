package dev.stoker.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.RecordJson;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.http.RequestBody;
import dev.stoker.gateway.problem.ProblemException;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A submission's body: the manifest itself, or with {@code ?upload} a JSON object of the manifest's text and the files.
 *
 * @param upload a zip in base64
 */
@SuppressWarnings("ArrayRecordComponent") // It lives for one request, and is never compared.
record SubmittedBody(byte[] manifest, @Nullable String upload) {
    private static final String EXPECTED =
            "with ?upload, expected a JSON object with the manifest's text under \"manifest\" and a zip in base64 under \"upload\"";

    static SubmittedBody of(RoutingContext context) {
        byte[] body = RequestBody.of(context);
        if (!new QueryParameters(context.request()).upload()) {
            return new SubmittedBody(body, null);
        }
        JsonNode parts;
        try {
            parts = RecordJson.mapper().readTree(body);
        } catch (IOException notJson) {
            throw ProblemException.invalid("upload", EXPECTED);
        }
        if (!parts.path("manifest").isTextual() || !parts.path("upload").isTextual()) {
            throw ProblemException.invalid("upload", EXPECTED);
        }
        return new SubmittedBody(
                parts.path("manifest").asText().getBytes(UTF_8),
                parts.path("upload").asText());
    }
}
