package dev.stoker.submitter.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.List;

/**
 * The API server's answer to one call.
 *
 * @param status the HTTP status, or 0 where no answer came and the call may or may not have taken effect
 * @param warnings what admission has let pass but warns of
 */
public record ApiReply(int status, JsonNode body, List<String> warnings) {
    /** Admission refuses with 403 both what will never pass and what only has to wait; only the message tells which. */
    private static final List<String> WAITING_WORDS = List.of(
            "exceeded quota",
            "status unknown for quota",
            "insufficient quota",
            "error looking up service account",
            "not yet ready to handle request");

    public ApiReply(int status, JsonNode body) {
        this(status, body, List.of());
    }

    /** A failure in the given words. */
    public static ApiReply of(int status, String message) {
        return new ApiReply(status, JsonNodeFactory.instance.objectNode().put("message", message));
    }

    public boolean isOk() {
        return status >= 200 && status < 300;
    }

    public boolean isNotFound() {
        return status == 404;
    }

    public boolean isForbidden() {
        return status == 403;
    }

    public boolean isConflict() {
        return status == 409;
    }

    /** Whether the API server judged the request, as opposed to being unreachable, overloaded or unaware who asks. */
    public boolean isVerdict() {
        return status != 0 && status != 401 && status != 408 && status != 429 && status < 500;
    }

    /** Whether the same call is bound to be refused again. */
    public boolean isFinal() {
        return isVerdict()
                && !isConflict()
                && !(isForbidden() && WAITING_WORDS.stream().anyMatch(message()::contains));
    }

    /** Admission refuses {@code blockOwnerDeletion}. Only its message says so. */
    public boolean forbidsBlockingOwner() {
        return isForbidden() && message().contains("cannot set blockOwnerDeletion");
    }

    /** Volcano's webhook refuses a pod whose PodGroup is missing. Only its message says so. */
    public boolean lacksPodGroup() {
        return !isOk() && message().contains("failed to get PodGroup");
    }

    public String message() {
        return body.path("message").asText("HTTP " + status);
    }
}
