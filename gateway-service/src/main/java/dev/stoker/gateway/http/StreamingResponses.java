package dev.stoker.gateway.http;

import dev.stoker.gateway.GatewayConfig;
import dev.stoker.gateway.problem.Problem;
import dev.stoker.gateway.problem.ProblemException;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;

/** Opens the long responses, bounds their number, and cuts one off when its caller loses the right to it. */
@Singleton
public class StreamingResponses {

    private final GatewayConfig config;
    private final ExecutorService workers;
    private final CapacityLimit slots;
    private final Set<StreamingResponse> open = ConcurrentHashMap.newKeySet();
    private volatile boolean stopping;

    StreamingResponses(GatewayConfig config, ExecutorService workers, MeterRegistry meters) {
        this.config = config;
        this.workers = workers;
        this.slots = new CapacityLimit(config.maxStreams());
        Gauge.builder("stoker.gateway.streams", slots::used)
                .description("Open watches and logs")
                .register(meters);
    }

    /**
     * @param rights throws where the caller may not, or no longer, read; it is run now and at every heartbeat
     * @throws ProblemException 429 where too many are open
     */
    public StreamingResponse open(RoutingContext request, String contentType, Runnable rights) {
        rights.run();
        if (stopping) {
            throw shuttingDown();
        }
        CapacityLimit.Reservation slot = slots.reserve();
        if (!slot.take(1)) {
            throw new ProblemException(429, "The gateway has too many watches and logs open. Try again shortly.");
        }
        RequestFilter.release(request);
        OpenResponse stream = new OpenResponse(request, contentType);
        long timer = request.vertx()
                .setPeriodic(config.heartbeat().toMillis(), tick -> workers.execute(() -> stream.beat(rights)));
        open.add(stream);
        stream.onClose(() -> {
            request.vertx().cancelTimer(timer);
            open.remove(stream);
            slot.release();
        });
        return stream;
    }

    /** A graceful shutdown waits for requests, and a stream would never end by itself. */
    void stop(@Observes ShutdownDelayInitiatedEvent event) {
        stopping = true;
        open.forEach(stream -> stream.fail(shuttingDown()));
    }

    private static ProblemException shuttingDown() {
        return ProblemException.unavailable("This gateway is shutting down. Try again shortly.");
    }

    /** Touches the response on its event loop only, which keeps calls from several threads in order. */
    private static final class OpenResponse implements StreamingResponse {
        private final HttpServerResponse response;
        private final String contentType;
        private final Context loop;
        private final CompletableFuture<Void> closed = new CompletableFuture<>();
        private volatile Runnable heartbeat = () -> {};

        OpenResponse(RoutingContext request, String contentType) {
            this.response = request.response();
            this.contentType = contentType;
            this.loop = request.vertx().getOrCreateContext();
            whileOpen(() -> request.addEndHandler(ended -> closed.complete(null)));
        }

        @Override
        public void header(String name, String value) {
            whileOpen(() -> {
                if (!response.headWritten()) {
                    response.putHeader(name, value);
                }
            });
        }

        @Override
        public CompletionStage<Void> write(byte[] bytes) {
            CompletableFuture<Void> written = new CompletableFuture<>();
            whileOpen(() -> begun().write(Buffer.buffer(bytes)).onSuccess(written::complete));
            return written;
        }

        @Override
        public void end() {
            whileOpen(() -> begun().end());
        }

        @Override
        public void fail(Throwable failure) {
            Problem problem = Problem.of(failure);
            whileOpen(() -> {
                problem.sendTo(response);
                closed.complete(null);
            });
        }

        @Override
        public void onClose(Runnable cleanUp) {
            var unused = closed.thenRun(cleanUp);
        }

        @Override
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
}
