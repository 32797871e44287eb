package dev.stoker.gateway.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import dev.stoker.gateway.access.LogTails;
import dev.stoker.gateway.http.JsonResponses;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.core.Response;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionStage;

/** The response to a write: the status document where there is one, with what became of the request. */
final class WriteResponse {

    private WriteResponse() {}

    /** @param warnings those that are known before gc answers */
    static CompletionStage<Response> of(
            WriteHandler writes, HttpServerRequest http, ApplicationKey key, Request request, List<String> warnings) {
        String id = Objects.requireNonNull(request.requestId());
        boolean preferred = WriteHandler.prefersAsync(http);
        boolean logTails = !preferred && writes.readsLogs(http, key);
        return writes.perform(http, key, request)
                .thenApply(answer -> answer.map(agreed -> decided(key, agreed, logTails))
                        .orElseGet(() -> pending(key, id, warnings, preferred)));
    }

    private static Response decided(ApplicationKey key, RequestAnswered answer, boolean logTails) {
        ApplicationStatus status = answer.status();
        ObjectNode document = status == null
                ? RecordJson.mapper().createObjectNode()
                : RecordJson.mapper().valueToTree(logTails ? status : LogTails.without(status));
        Set<String> warnings = new LinkedHashSet<>(status == null ? List.of() : status.warnings());
        warnings.addAll(answer.warnings());
        fill(document, answer.requestId(), answer.result().name(), key, List.copyOf(warnings));
        return response(answer.result() == RequestAnswered.Result.CREATED ? 201 : 200, key, document)
                .build();
    }

    private static Response pending(ApplicationKey key, String requestId, List<String> warnings, boolean preferred) {
        ObjectNode document = RecordJson.mapper().createObjectNode();
        fill(document, requestId, "PENDING", key, warnings);
        return response(202, key, document)
                .header("Preference-Applied", preferred ? "respond-async" : null)
                .build();
    }

    private static void fill(
            ObjectNode document, String requestId, String result, ApplicationKey key, List<String> warnings) {
        document.put("namespace", key.namespace())
                .put("name", key.name())
                .put("requestId", requestId)
                .put("result", result);
        ArrayNode list = document.putArray("warnings");
        warnings.forEach(list::add);
    }

    private static Response.ResponseBuilder response(int status, ApplicationKey key, ObjectNode document) {
        return JsonResponses.response(status, document).header("Location", "/api/v1/applications/" + key);
    }
}
