package dev.stoker.gateway.watch;

import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.Verb;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.http.SerialTask;
import dev.stoker.gateway.http.StreamingResponse;
import dev.stoker.gateway.http.StreamingResponses;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.Applications;
import dev.stoker.gateway.readmodel.Changes;
import dev.stoker.gateway.readmodel.DocumentStore;
import dev.stoker.gateway.readmodel.ListFilter;
import dev.stoker.gateway.readmodel.StatusChange;
import dev.stoker.gateway.readmodel.StatusIndex;
import dev.stoker.gateway.readmodel.WatchPosition;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** {@code GET /api/v1/watch}. */
@Singleton
class WatchRoute {

    private final AccessControl access;
    private final Applications applications;
    private final Changes changes;
    private final StreamingResponses streams;
    private final ExecutorService workers;
    private final StatusWatch.Source source;

    WatchRoute(
            AccessControl access,
            Applications applications,
            Changes changes,
            StreamingResponses streams,
            ExecutorService workers,
            StatusIndex index,
            DocumentStore documents,
            Clock clock) {
        this.access = access;
        this.applications = applications;
        this.changes = changes;
        this.streams = streams;
        this.workers = workers;
        this.source = new StatusWatch.Source(index, documents::statuses, clock);
    }

    void install(@Observes Router router) {
        router.get("/api/v1/watch").blockingHandler(this::open, false);
    }

    private void open(RoutingContext context) {
        HttpServerRequest http = context.request();
        ListFilter filter = ListFilter.parse(http.params()::getAll);
        Caller caller = access.caller(http);
        if (!applications.isCaughtUp()) {
            throw ProblemException.rebuilding();
        }
        WatchPosition.Issued from = startOf(http);
        StreamingResponse stream = streams.open(context, "text/event-stream; charset=utf-8", () -> {
            Caller still = access.caller(http);
            if (filter.namespace() != null) {
                access.require(still, Verb.WATCH, filter.namespace(), filter.name());
            }
        });
        WatchBuffer buffer = new WatchBuffer(filter);
        StatusWatch watch = new StatusWatch(
                source,
                filter,
                buffer,
                namespace -> access.allows(caller, Verb.WATCH, namespace, filter.name()),
                status -> access.shown(caller, status),
                from);
        new Sender(watch, buffer, stream).start();
    }

    /** A browser that reconnects repeats its URL, so the header comes before the parameter. */
    private WatchPosition.@Nullable Issued startOf(HttpServerRequest http) {
        QueryParameters parameters = new QueryParameters(http);
        String header = http.getHeader("Last-Event-ID");
        boolean byHeader = header != null && !header.isBlank();
        String since = byHeader ? header : parameters.text("since");
        if (since != null) {
            return WatchPosition.parse(since)
                    .orElseThrow(() -> ProblemException.invalid(
                            byHeader ? "Last-Event-ID" : "since", "expected an event's id or a list's \"position\""));
        }
        return parameters.flag("initial", true)
                ? null
                : new WatchPosition.Issued(
                        source.index().position(), source.clock().instant());
    }

    /** Moves one watch's events to its reader. */
    private final class Sender implements Changes.Listener {
        private final StatusWatch watch;
        private final WatchBuffer buffer;
        private final StreamingResponse stream;
        private final SerialTask task;
        private final AtomicBoolean heartbeatDue = new AtomicBoolean();

        Sender(StatusWatch watch, WatchBuffer buffer, StreamingResponse stream) {
            this.watch = watch;
            this.buffer = buffer;
            this.stream = stream;
            this.task = new SerialTask(workers, stream, this::step);
        }

        void start() {
            stream.onClose(changes.subscribe(this)::close);
            stream.onHeartbeat(() -> {
                heartbeatDue.set(true);
                task.wake();
            });
            task.wake();
        }

        @Override
        public void onStatus(StatusChange change) {
            if (buffer.offer(change)) {
                task.wake();
            }
        }

        /** The reader resumes, and is then told to start over. */
        @Override
        public void onReset() {
            stream.end();
        }

        private CompletionStage<?> step() {
            byte[] bytes = watch.next(heartbeatDue.getAndSet(false));
            if (!applications.isCaughtUp()) {
                stream.end();
                return CompletableFuture.completedFuture(null);
            }
            if (bytes.length == 0) {
                return CompletableFuture.completedFuture(null);
            }
            task.wake();
            return stream.write(bytes);
        }
    }
}
