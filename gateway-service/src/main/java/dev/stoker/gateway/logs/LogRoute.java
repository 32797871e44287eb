package dev.stoker.gateway.logs;

import static dev.stoker.gateway.ServedKinds.APPLICATIONS;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectKey;
import dev.stoker.gateway.access.AccessControl;
import dev.stoker.gateway.access.Caller;
import dev.stoker.gateway.access.RbacVerb;
import dev.stoker.gateway.http.PathNames;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.http.StreamingResponse;
import dev.stoker.gateway.http.StreamingResponses;
import dev.stoker.gateway.readmodel.Changes;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.service.Daemons;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** {@code GET /api/v1/applications/{namespace}/{name}/logs}. */
@Singleton
class LogRoute {

    private static final int FINDERS = 8;
    private static final int CATCH_UP_SECONDS = 2;

    private final AccessControl access;
    private final Changes changes;
    private final StreamingResponses streams;
    private final LogRelay.Sources sources;
    private final ExecutorService finders = Executors.newFixedThreadPool(FINDERS, Daemons.named("log-finders"));
    private final ExecutorService keptReaders = Executors.newFixedThreadPool(FINDERS, Daemons.named("kept-logs"));

    LogRoute(
            AccessControl access,
            ReadModel readModel,
            Changes changes,
            StreamingResponses streams,
            PodLogs pods,
            EndedLogs ended,
            SecretValues secrets,
            ExecutorService workers) {
        this.access = access;
        this.changes = changes;
        this.streams = streams;
        this.sources = new LogRelay.Sources(readModel, pods, ended, secrets::scrubber, workers, finders, keptReaders);
    }

    @PreDestroy
    void stop() {
        finders.shutdownNow();
        keptReaders.shutdown();
    }

    void install(@Observes Router router) {
        router.get("/api/v1/applications/:namespace/:name/logs").blockingHandler(this::open, false);
    }

    private void open(RoutingContext context) {
        ObjectKey key = PathNames.key(APPLICATIONS, context.pathParam("namespace"), context.pathParam("name"));
        Runnable rights = () -> {
            Caller caller = access.require(context.request(), RbacVerb.GET, key);
            access.require(caller, RbacVerb.LOGS, APPLICATIONS, key.namespace(), null);
        };
        rights.run();
        QueryParameters parameters = new QueryParameters(context.request());
        LogParameters query = LogParameters.of(parameters);
        AttemptView attempt = AttemptView.chosen(run(key, parameters.text("uid")), query);
        StreamingResponse stream = streams.open(context, "text/plain; charset=utf-8", rights);
        new LogRelay(sources, attempt, query, stream).start(changes);
    }

    /** Another replica may just have accepted a new application of that name, whose reader must not get an old run's log. */
    private ApplicationStatus run(ObjectKey key, @Nullable String uid) {
        ReadModel readModel = sources.readModel();
        ApplicationStatus known = readModel.run(key, uid);
        if (known.removedAt() == null || uid != null) {
            return known;
        }
        readModel
                .catchUp()
                .toCompletableFuture()
                .completeOnTimeout(null, CATCH_UP_SECONDS, TimeUnit.SECONDS)
                .join();
        return readModel.run(key, null);
    }
}
