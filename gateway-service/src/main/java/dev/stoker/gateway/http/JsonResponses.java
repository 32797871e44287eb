package dev.stoker.gateway.http;

import dev.stoker.events.RecordJson;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;

/** Responses are written by the topics' own rules, so that a document reads the same by HTTP and from Kafka. */
public final class JsonResponses {

    private JsonResponses() {}

    public static Response ok(Object document) {
        return response(200, document).build();
    }

    public static Response.ResponseBuilder response(int status, Object document) {
        return Response.status(status).type(MediaType.APPLICATION_JSON_TYPE).entity(RecordJson.write(document));
    }
}
