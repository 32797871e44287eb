package dev.stoker.gateway.watch;

import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ApplicationEvent;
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
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;

/** Serves feeds, for as long as their readers have the right to watch. */
@Singleton
class EventStreams {

    private static final String LAST_EVENT_ID = "Last-Event-ID";

    private final AccessControl access;
    private final ReadModel readModel;
    private final Changes changes;
    private final StreamingResponses streams;
    private final ExecutorService workers;

    EventStreams(
            AccessControl access,
            ReadModel readModel,
            Changes changes,
            StreamingResponses streams,
            ExecutorService workers) {
        this.access = access;
        this.readModel = readModel;
        this.changes = changes;
        this.streams = streams;
        this.workers = workers;
    }

    /**
     * Where the reader wants to go on, if it says so. A browser that reconnects repeats its URL, so the header comes
     * before the parameter.
     *
     * @param expected what the 400 says where the parser gives nothing
     */
    static <P> Optional<P> resumedAt(HttpServerRequest http, Function<String, Optional<P>> parser, String expected) {
        String header = http.getHeader(LAST_EVENT_ID);
        boolean byHeader = header != null && !header.isBlank();
        return Optional.ofNullable(byHeader ? header : new QueryParameters(http).text("since"))
                .map(text -> parser.apply(text)
                        .orElseThrow(() -> ProblemException.invalid(byHeader ? LAST_EVENT_ID : "since", expected)));
    }

    /** @param feed is given the caller, and whether they may see a namespace, which may block */
    void serve(
            RoutingContext context,
            KindNames kind,
            ListFilter filter,
            BiFunction<Caller, Predicate<String>, Feed> feed) {
        HttpServerRequest http = context.request();
        Caller caller = access.caller(http);
        if (!readModel.isCaughtUp()) {
            throw ProblemException.rebuilding();
        }
        Feed opened =
                feed.apply(caller, namespace -> access.allows(caller, RbacVerb.WATCH, kind, namespace, filter.name()));
        StreamingResponse stream = streams.open(context, "text/event-stream; charset=utf-8", () -> {
            Caller still = access.caller(http);
            if (filter.namespace() != null) {
                access.require(still, RbacVerb.WATCH, kind, filter.namespace(), filter.name());
            }
        });
        new FeedSender(kind, opened, stream).start();
    }

    /** Moves one feed's events to its reader. */
    private final class FeedSender implements Changes.Listener {

        private final KindNames kind;
        private final Feed feed;
        private final StreamingResponse stream;
        private final SerialTask task;
        private final AtomicBoolean heartbeatDue = new AtomicBoolean();

        FeedSender(KindNames kind, Feed feed, StreamingResponse stream) {
            this.kind = kind;
            this.feed = feed;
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
            if (change.key().kind().equals(kind.route()) && feed.offer(change)) {
                task.wake();
            }
        }

        @Override
        public void onEvent(ApplicationEvent event) {
            if (feed.offer(event)) {
                task.wake();
            }
        }

        /** The reader resumes, and is then told whether it has to start over. */
        @Override
        public void onReset() {
            stream.end();
        }

        private CompletionStage<?> step() {
            byte[] bytes = feed.next(heartbeatDue.getAndSet(false));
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
