package dev.stoker.gateway.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RecordJson;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.Status;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.http.JsonResponses;
import dev.stoker.spec.Fault;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.function.Function;

/** The response to a write: the status document where there is one, with what became of the request. */
final class WriteResponse {

    private WriteResponse() {}

    /** @param view a status as the caller gets it */
    static Response decided(ObjectKey key, RequestAnswered answer, List<Fault> found, Function<Status, Status> view) {
        Status status = answer.after();
        ObjectNode document = status == null
                ? RecordJson.mapper().createObjectNode()
                : RecordJson.mapper().valueToTree(view.apply(status));
        if (!ServedKinds.isApplication(key)) {
            // An application's status has a message of its own in this place.
            document.put("message", answer.message());
        }
        List<Fault> warnings = Warnings.of(
                document.path("warnings").valueStream().map(JsonNode::asText).toList(), answer, found);
        int code = answer.result() == RequestAnswered.Result.CREATED ? 201 : 200;
        return response(code, document, key, answer.requestId(), answer.result().name(), warnings)
                .build();
    }

    static Response pending(ObjectKey key, String requestId, List<Fault> warnings, boolean preferred) {
        return response(202, RecordJson.mapper().createObjectNode(), key, requestId, "PENDING", warnings)
                .header("Preference-Applied", preferred ? "respond-async" : null)
                .build();
    }

    private static Response.ResponseBuilder response(
            int code, ObjectNode document, ObjectKey key, String requestId, String result, List<Fault> warnings) {
        document.put("namespace", key.namespace())
                .put("name", key.name())
                .put("requestId", requestId)
                .put("result", result);
        return JsonResponses.response(code, Warnings.put(document, warnings))
                .header("Location", "/api/v1/" + key.kind() + "/" + key.namespacedName());
    }
}
