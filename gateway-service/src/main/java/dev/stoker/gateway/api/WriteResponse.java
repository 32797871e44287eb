package dev.stoker.gateway.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RecordJson;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.Status;
import dev.stoker.gateway.access.LogTails;
import dev.stoker.gateway.http.JsonResponses;
import jakarta.ws.rs.core.Response;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The response to a write: the status document where there is one, with what became of the request. */
final class WriteResponse {

    private WriteResponse() {}

    static Response decided(ObjectKey key, RequestAnswered answer, boolean logTails) {
        Status status = answer.after();
        ObjectNode document = status == null
                ? RecordJson.mapper().createObjectNode()
                : RecordJson.mapper().valueToTree(logTails ? status : LogTails.without(status));
        Set<String> warnings = new LinkedHashSet<>();
        document.path("warnings").forEach(warning -> warnings.add(warning.asText()));
        warnings.addAll(answer.warnings());
        int code = answer.result() == RequestAnswered.Result.CREATED ? 201 : 200;
        return response(code, document, key, answer.requestId(), answer.result().name(), warnings)
                .build();
    }

    static Response pending(ObjectKey key, String requestId, List<String> warnings, boolean preferred) {
        return response(202, RecordJson.mapper().createObjectNode(), key, requestId, "PENDING", warnings)
                .header("Preference-Applied", preferred ? "respond-async" : null)
                .build();
    }

    private static Response.ResponseBuilder response(
            int code,
            ObjectNode document,
            ObjectKey key,
            String requestId,
            String result,
            Collection<String> warnings) {
        document.put("namespace", key.namespace())
                .put("name", key.name())
                .put("requestId", requestId)
                .put("result", result);
        warnings.forEach(document.putArray("warnings")::add);
        return JsonResponses.response(code, document)
                .header("Location", "/api/v1/" + key.kind() + "/" + key.namespacedName());
    }
}
