package dev.stoker.gateway.logs;

import dev.stoker.events.ApplicationKey;
import dev.stoker.gateway.access.Access;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.Verb;
import dev.stoker.gateway.http.Names;
import dev.stoker.gateway.http.Outlet;
import dev.stoker.gateway.http.Parameters;
import dev.stoker.gateway.http.Streams;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.Applications;
import dev.stoker.gateway.readmodel.Changes;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** {@code GET /api/v1/applications/{namespace}/{name}/logs}. */
@Singleton
class LogRoute {

    private static final int FINDERS = 8;

    private final Access access;
    private final Changes changes;
    private final Streams streams;
    private final LogRelay.Sources sources;
    private final ExecutorService finders =
            Executors.newFixedThreadPool(FINDERS, work -> new Thread(work, "log-finders"));

    LogRoute(
            Access access,
            Applications applications,
            Changes changes,
            Streams streams,
            PodLogs pods,
            SecretValues secrets,
            ExecutorService workers) {
        this.access = access;
        this.changes = changes;
        this.streams = streams;
        this.sources = new LogRelay.Sources(applications::get, pods, secrets::scrubber, workers, finders);
    }

    @PreDestroy
    void stop() {
        finders.shutdownNow();
    }

    void install(@Observes Router router) {
        router.get("/api/v1/applications/:namespace/:name/logs").blockingHandler(this::open, false);
    }

    private void open(RoutingContext context) {
        ApplicationKey key = Names.key(context.pathParam("namespace"), context.pathParam("name"));
        Runnable rights = () -> {
            Caller caller = access.require(context.request(), Verb.GET, key);
            access.require(caller, Verb.LOGS, key.namespace(), null);
        };
        rights.run();
        LogQuery query = LogQuery.of(new Parameters(context.request()));
        AttemptView attempt = AttemptView.chosen(
                sources.statuses().apply(key).orElseThrow(() -> ProblemException.notFound(key)), query);
        Outlet outlet = streams.open(context, "text/plain; charset=utf-8", rights);
        new LogRelay(sources, attempt, query, outlet).start(changes);
    }
}
