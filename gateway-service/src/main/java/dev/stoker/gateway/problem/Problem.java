package dev.stoker.gateway.problem;

import dev.stoker.events.RecordJson;
import dev.stoker.spec.Fault;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/**
 * An RFC 9457 problem document.
 *
 * @param detail what is wrong and how to put it right
 * @param errors every fault with its field, where the input was at fault
 * @param warnings what else is wrong with the input, and would not have had it refused
 * @param warningDetails the same, each with its field and line
 */
public record Problem(
        String type,
        String title,
        int status,
        String detail,
        List<Fault> errors,
        List<String> warnings,
        List<Fault> warningDetails) {

    public static final String MEDIA_TYPE = "application/problem+json";

    public static Problem of(int status, String detail, List<Fault> errors) {
        return new Problem(
                "about:blank",
                HttpResponseStatus.valueOf(status).reasonPhrase(),
                status,
                detail,
                errors,
                List.of(),
                List.of());
    }

    /** This problem, with more warnings after its own. */
    public Problem withWarnings(List<Fault> more) {
        List<Fault> all =
                Stream.concat(warningDetails.stream(), more.stream()).distinct().toList();
        return new Problem(type, title, status, detail, errors, Fault.describeAll(all), all);
    }

    /** For a refusal of which only the status is known. */
    static Problem of(int status) {
        String detail =
                switch (status) {
                    case 404 -> "There is no such route. /q/openapi lists them all.";
                    case 405 -> "This route does not take that method. /q/openapi lists those that it does.";
                    default -> HttpResponseStatus.valueOf(status).reasonPhrase() + ".";
                };
        return of(status, detail, List.of());
    }

    /** The problem behind a failure. One that nobody expected is logged, and the caller learns nothing of its inside. */
    public static Problem of(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof ProblemException known) {
                return known.problem();
            }
            if (cause instanceof RejectedExecutionException) {
                return of(503, "The gateway has no thread to spare. Try again shortly.", List.of());
            }
        }
        Logger.getLogger(Problem.class).error("A request failed", failure);
        return of(500, "The gateway failed. Its log says why.", List.of());
    }

    /** The response headers that this kind of problem calls for. */
    public Map<String, String> headers() {
        return switch (status) {
            case 401 -> Map.of("Content-Type", MEDIA_TYPE, "WWW-Authenticate", "Bearer realm=\"stoker\"");
            case 429, 503 -> Map.of("Content-Type", MEDIA_TYPE, "Retry-After", "1");
            default -> Map.of("Content-Type", MEDIA_TYPE);
        };
    }

    /** Answers with this problem. A response that has begun is cut off instead, so that it does not look complete. */
    public void sendTo(HttpServerResponse response) {
        send(response, RecordJson.write(this));
    }

    /** The same for a request to any path, which may be one of IBM's. */
    public void answer(HttpServerRequest request) {
        send(request.response(), bodyFor(request));
    }

    /** By the path as it was sent, since one that cannot be normalized needs an answer too. */
    byte[] bodyFor(HttpServerRequest request) {
        return RecordJson.write(
                IbmErrors.areExpectedAt(String.valueOf(request.path())) ? IbmErrors.document(this) : this);
    }

    private void send(HttpServerResponse response, byte[] body) {
        if (response.ended() || response.closed()) {
            return;
        }
        if (response.headWritten()) {
            response.reset();
            return;
        }
        headers().forEach(response::putHeader);
        response.setStatusCode(status).end(Buffer.buffer(body));
    }
}
