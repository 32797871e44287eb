package dev.stoker.gateway.watch;

import dev.stoker.gateway.access.Access;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.Verb;
import dev.stoker.gateway.http.Outlet;
import dev.stoker.gateway.http.Parameters;
import dev.stoker.gateway.http.Pump;
import dev.stoker.gateway.http.Streams;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.Applications;
import dev.stoker.gateway.readmodel.Catalog;
import dev.stoker.gateway.readmodel.Changes;
import dev.stoker.gateway.readmodel.Documents;
import dev.stoker.gateway.readmodel.Filter;
import dev.stoker.gateway.readmodel.Position;
import dev.stoker.gateway.readmodel.StatusChange;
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

    private final Access access;
    private final Applications applications;
    private final Changes changes;
    private final Streams streams;
    private final ExecutorService workers;
    private final Watch.Source source;

    WatchRoute(
            Access access,
            Applications applications,
            Changes changes,
            Streams streams,
            ExecutorService workers,
            Catalog catalog,
            Documents documents,
            Clock clock) {
        this.access = access;
        this.applications = applications;
        this.changes = changes;
        this.streams = streams;
        this.workers = workers;
        this.source = new Watch.Source(catalog, documents::statuses, clock);
    }

    void install(@Observes Router router) {
        router.get("/api/v1/watch").blockingHandler(this::open, false);
    }

    private void open(RoutingContext context) {
        HttpServerRequest http = context.request();
        Filter filter = Filter.parse(http.params()::getAll);
        Caller caller = access.caller(http);
        if (!applications.isCaughtUp()) {
            throw ProblemException.rebuilding();
        }
        Position.Issued from = startOf(http);
        Outlet outlet = streams.open(context, "text/event-stream; charset=utf-8", () -> {
            Caller still = access.caller(http);
            if (filter.namespace() != null) {
                access.require(still, Verb.WATCH, filter.namespace(), filter.name());
            }
        });
        Inbox inbox = new Inbox(filter);
        Watch watch = new Watch(
                source,
                filter,
                inbox,
                namespace -> access.allows(caller, Verb.WATCH, namespace, filter.name()),
                status -> access.shown(caller, status),
                from);
        new Sender(watch, inbox, outlet).start();
    }

    /** A browser that reconnects repeats its URL, so the header comes before the parameter. */
    private Position.@Nullable Issued startOf(HttpServerRequest http) {
        Parameters parameters = new Parameters(http);
        String header = http.getHeader("Last-Event-ID");
        boolean byHeader = header != null && !header.isBlank();
        String since = byHeader ? header : parameters.text("since");
        if (since != null) {
            return Position.parse(since)
                    .orElseThrow(() -> ProblemException.invalid(
                            byHeader ? "Last-Event-ID" : "since", "expected an event's id or a list's \"position\""));
        }
        return parameters.flag("initial", true)
                ? null
                : new Position.Issued(
                        source.catalog().position(), source.clock().instant());
    }

    /** Moves one watch's events to its reader. */
    private final class Sender implements Changes.Listener {
        private final Watch watch;
        private final Inbox inbox;
        private final Outlet outlet;
        private final Pump pump;
        private final AtomicBoolean heartbeatDue = new AtomicBoolean();

        Sender(Watch watch, Inbox inbox, Outlet outlet) {
            this.watch = watch;
            this.inbox = inbox;
            this.outlet = outlet;
            this.pump = new Pump(workers, outlet, this::step);
        }

        void start() {
            outlet.onClose(changes.subscribe(this)::close);
            outlet.onHeartbeat(() -> {
                heartbeatDue.set(true);
                pump.wake();
            });
            pump.wake();
        }

        @Override
        public void onStatus(StatusChange change) {
            if (inbox.offer(change)) {
                pump.wake();
            }
        }

        /** The reader resumes, and is then told to start over. */
        @Override
        public void onReset() {
            outlet.end();
        }

        private CompletionStage<?> step() {
            byte[] bytes = watch.next(heartbeatDue.getAndSet(false));
            if (!applications.isCaughtUp()) {
                outlet.end();
                return CompletableFuture.completedFuture(null);
            }
            if (bytes.length == 0) {
                return CompletableFuture.completedFuture(null);
            }
            pump.wake();
            return outlet.write(bytes);
        }
    }
}
