package dev.stoker.gateway.watch;

import dev.stoker.engine.kind.KindNames;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.readmodel.ListFilter;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.readmodel.WatchPosition;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code GET /api/v1/watch} for applications, and {@code GET /api/v1/watch/ROUTE} for each other kind. */
@Singleton
class WatchRoute {

    private final AccessControl access;
    private final ReadModel readModel;
    private final EventStreams streams;
    private final Clock clock;

    WatchRoute(AccessControl access, ReadModel readModel, EventStreams streams, Clock clock) {
        this.access = access;
        this.readModel = readModel;
        this.streams = streams;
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
        ListFilter filter = new QueryParameters(http).filter(kind);
        streams.serve(
                context,
                kind,
                filter,
                (caller, visible) -> new StatusWatch(
                        new StatusWatch.WatchSource(readModel.index(kind), readModel::statuses, clock),
                        filter,
                        new WatchBuffer(filter),
                        visible,
                        status -> readModel.withPosition(access.shown(caller, status)),
                        startOf(http, kind)));
    }

    private WatchPosition.@Nullable Issued startOf(HttpServerRequest http, KindNames kind) {
        Optional<WatchPosition.Issued> resumed =
                EventStreams.resumedAt(http, WatchPosition::parse, "expected an event's id or a list's \"position\"");
        return resumed.isPresent() || new QueryParameters(http).flag("initial", true)
                ? resumed.orElse(null)
                : new WatchPosition.Issued(readModel.index(kind).position(), clock.instant());
    }
}
