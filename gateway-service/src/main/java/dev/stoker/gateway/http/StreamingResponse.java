package dev.stoker.gateway.http;

import dev.stoker.gateway.problem.Problem;
import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * A response that is written bit by bit. Any thread may call it, and nothing blocks. It touches the response only on
 * its event loop, which keeps calls from several threads in order.
 */
public final class StreamingResponse {
    private final HttpServerResponse response;
    private final String contentType;
    private final Context loop;
    private final CompletableFuture<Void> closed = new CompletableFuture<>();
    private volatile Runnable heartbeat = () -> {};

    StreamingResponse(RoutingContext request, String contentType) {
        this.response = request.response();
        this.contentType = contentType;
        this.loop = request.vertx().getOrCreateContext();
        whileOpen(() -> request.addEndHandler(ended -> closed.complete(null)));
    }

    /** Has no effect once something was written. */
    public void header(String name, String value) {
        whileOpen(() -> {
            if (!response.headWritten()) {
                response.putHeader(name, value);
            }
        });
    }

    /**
     * Completes once the network has taken the bytes, and never if the reader has left. A writer that waits for it
     * holds one chunk at most, however slow its reader.
     */
    public CompletionStage<Void> write(byte[] bytes) {
        CompletableFuture<Void> written = new CompletableFuture<>();
        whileOpen(() -> begun().write(Buffer.buffer(bytes)).onSuccess(written::complete));
        return written;
    }

    public void end() {
        whileOpen(() -> begun().end());
    }

    /** Answers with a problem document, or cuts the connection where something was written. */
    public void fail(Throwable failure) {
        Problem problem = Problem.of(failure);
        whileOpen(() -> {
            problem.sendTo(response);
            closed.complete(null);
        });
    }

    /** Runs once, when the response is over for whatever reason; at once if it is. */
    public void onClose(Runnable cleanUp) {
        var unused = closed.thenRun(cleanUp);
    }

    /** Runs now and then on a thread that may block, each time after the caller's rights were confirmed. */
    public void onHeartbeat(Runnable beat) {
        heartbeat = beat;
    }

    void beat(Runnable rights) {
        try {
            rights.run();
            heartbeat.run();
        } catch (RuntimeException e) {
            fail(e);
        }
    }

    private HttpServerResponse begun() {
        return response.headWritten()
                ? response
                : response.setChunked(true)
                        .putHeader("Content-Type", contentType)
                        .putHeader("X-Accel-Buffering", "no");
    }

    private void whileOpen(Runnable action) {
        loop.runOnContext(now -> {
            if (response.closed() || response.ended()) {
                closed.complete(null);
            } else if (!closed.isDone()) {
                action.run();
            }
        });
    }
}
