package dev.stoker.gateway.watch;

import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.readmodel.TransitionLog;
import dev.stoker.gateway.readmodel.WatchPosition;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;

/** {@code GET /api/v1/transitions}: each change of an application's state, once. */
@Singleton
class TransitionRoute {

    private static final Duration CATCH_UP_TIMEOUT = Duration.ofSeconds(10);

    private final ReadModel readModel;
    private final EventStreams streams;
    private final Clock clock;

    TransitionRoute(ReadModel readModel, EventStreams streams, Clock clock) {
        this.readModel = readModel;
        this.streams = streams;
        this.clock = clock;
    }

    void install(@Observes Router router) {
        router.get("/api/v1/transitions").blockingHandler(this::open, false);
    }

    private void open(RoutingContext context) {
        HttpServerRequest http = context.request();
        TransitionFilter filter = TransitionFilter.parse(http.params()::getAll);
        TransitionLog log = readModel.transitions();
        streams.serve(context, ServedKinds.APPLICATIONS, filter.applications(), (caller, visible) -> {
            WatchPosition from = EventStreams.resumedAt(
                            http, TransitionId::parse, "expected the id of an event from /api/v1/transitions")
                    .map(id -> resumable(id, log))
                    .orElseGet(log::end);
            return new TransitionFeed(log, filter, visible, from, clock);
        });
    }

    private WatchPosition resumable(TransitionId id, TransitionLog log) {
        WatchPosition position = id.issued().position();
        if (!id.topic().equals(TransitionId.topicOf(log)) || isPastTheEnd(position, log)) {
            throw TransitionFeed.gone("Kafka's events were lost or replaced since, or it is from another installation");
        }
        // The log cannot know of what Kafka dropped before this gateway started.
        boolean expired = id.issued().at().isBefore(clock.instant().minus(TransitionLog.KEPT));
        if (expired || !log.reachesBackTo(position)) {
            throw TransitionFeed.tooOld();
        }
        return position;
    }

    /** This replica may only lag behind the one that gave the position, so it first reads all that Kafka has. */
    private boolean isPastTheEnd(WatchPosition position, TransitionLog log) {
        if (log.end().endsBefore(position)) {
            try {
                readModel
                        .catchUpOnEvents()
                        .toCompletableFuture()
                        .orTimeout(CATCH_UP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                        .join();
            } catch (CompletionException e) {
                throw ProblemException.unavailable("This gateway has not read Kafka that far yet. Try again shortly.");
            }
        }
        return log.end().endsBefore(position);
    }
}
