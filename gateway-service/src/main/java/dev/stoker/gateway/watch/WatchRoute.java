package dev.stoker.gateway.watch;

import dev.stoker.engine.kind.KindNames;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.RbacVerb;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.http.SerialTask;
import dev.stoker.gateway.http.StreamingResponse;
import dev.stoker.gateway.http.StreamingResponses;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.Changes;
import dev.stoker.gateway.readmodel.ListFilter;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.readmodel.StatusChange;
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

/** {@code GET /api/v1/watch} for applications, and {@code GET /api/v1/watch/ROUTE} for each other kind. */
@Singleton
class WatchRoute {

    private final AccessControl access;
    private final ReadModel readModel;
    private final Changes changes;
    private final StreamingResponses streams;
    private final ExecutorService workers;
    private final Clock clock;

    WatchRoute(
            AccessControl access,
            ReadModel readModel,
            Changes changes,
            StreamingResponses streams,
            ExecutorService workers,
            Clock clock) {
        this.access = access;
        this.readModel = readModel;
        this.changes = changes;
        this.streams = streams;
        this.workers = workers;
        this.clock = clock;
    }

    void install(@Observes Router router) {
        for (KindNames kind : ServedKinds.ALL) {
            String path = kind.equals(ServedKinds.APPLICATIONS) ? "/api/v1/watch" : "/api/v1/watch/" + kind.route();
            router.get(path).blockingHandler(context -> open(context, kind), false);
        }
    }

    private void open(RoutingContext context, KindNames kind) {
        HttpServerRequest http = context.request();
        ListFilter filter = ListFilter.parse(http.params()::getAll);
        Caller caller = access.caller(http);
        if (!readModel.isCaughtUp()) {
            throw ProblemException.rebuilding();
        }
        WatchPosition.Issued from = startOf(http, kind);
        StreamingResponse stream = streams.open(context, "text/event-stream; charset=utf-8", () -> {
            Caller still = access.caller(http);
            if (filter.namespace() != null) {
                access.require(still, RbacVerb.WATCH, kind, filter.namespace(), filter.name());
            }
        });
        WatchBuffer buffer = new WatchBuffer(filter);
        StatusWatch watch = new StatusWatch(
                new StatusWatch.WatchSource(readModel.index(kind), readModel::statuses, clock),
                filter,
                buffer,
                namespace -> access.allows(caller, RbacVerb.WATCH, kind, namespace, filter.name()),
                status -> access.shown(caller, status),
                from);
        new WatchSender(kind, watch, buffer, stream).start();
    }

    /** A browser that reconnects repeats its URL, so the header comes before the parameter. */
    private WatchPosition.@Nullable Issued startOf(HttpServerRequest http, KindNames kind) {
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
                : new WatchPosition.Issued(readModel.index(kind).position(), clock.instant());
    }

    /** Moves one watch's events to its reader. */
    private final class WatchSender implements Changes.Listener {
        private final KindNames kind;
        private final StatusWatch watch;
        private final WatchBuffer buffer;
        private final StreamingResponse stream;
        private final SerialTask task;
        private final AtomicBoolean heartbeatDue = new AtomicBoolean();

        WatchSender(KindNames kind, StatusWatch watch, WatchBuffer buffer, StreamingResponse stream) {
            this.kind = kind;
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
            if (change.key().kind().equals(kind.route()) && buffer.offer(change)) {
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
            if (!readModel.isCaughtUp()) {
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
