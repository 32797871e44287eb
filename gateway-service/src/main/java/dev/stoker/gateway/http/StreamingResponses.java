package dev.stoker.gateway.http;

import dev.stoker.gateway.CapacityLimit;
import dev.stoker.gateway.GatewayConfig;
import dev.stoker.gateway.problem.ProblemException;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Set;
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
        StreamingResponse stream = new StreamingResponse(request, contentType);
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
}
