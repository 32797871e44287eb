package dev.stoker.sandbox.store;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** A refusal, with the code and reason that Kubernetes gives for it. */
public final class ApiException extends RuntimeException {
    private final int code;
    private final String reason;

    public ApiException(int code, String reason, String message) {
        super(message, null, false, false);
        this.code = code;
        this.reason = reason;
    }

    public static ApiException badRequest(String message) {
        return new ApiException(400, "BadRequest", message);
    }

    public static ApiException invalid(String message) {
        return new ApiException(422, "Invalid", message);
    }

    public static ApiException notFound(ObjectAddress key) {
        return new ApiException(404, "NotFound", key + " not found");
    }

    public static ApiException conflict(ObjectAddress key, String why) {
        return new ApiException(409, "Conflict", "Operation cannot be fulfilled on " + key + ": " + why);
    }

    public int code() {
        return code;
    }

    /** The {@code Status} object that carries it. */
    public ObjectNode status() {
        ObjectNode status = ObjectJson.object("v1", "Status")
                .put("status", "Failure")
                .put("message", getMessage())
                .put("reason", reason)
                .put("code", code);
        status.putObject("metadata");
        return status;
    }
}
