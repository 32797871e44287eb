package dev.stoker.gateway.logs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptId;
import dev.stoker.events.ObjectKey;
import dev.stoker.gateway.http.SerialTask;
import dev.stoker.gateway.http.StreamingResponse;
import dev.stoker.gateway.logs.PodLogs.Container;
import dev.stoker.gateway.logs.PodLogs.ContainerLog;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.Changes;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.readmodel.StatusChange;
import dev.stoker.spec.redaction.Scrubber;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Takes one attempt's log to one reader.
 *
 * <p>It looks at the status, again at each change, until there is a pod to read or the attempt has ended. From a pod it
 * asks for one chunk, and for the next only when the reader has taken that one. Without a pod it gives the kept tail.
 */
final class LogRelay implements Changes.Listener {

    private static final String SOURCE_HEADER = "Stoker-Log-Source";
    private static final CompletionStage<?> DONE = CompletableFuture.completedStage(null);

    /**
     * What all relays read from.
     *
     * @param finders look for an executor's pod, which blocks on Kubernetes and so must hold none of the workers
     */
    record Sources(
            ReadModel readModel,
            PodLogs pods,
            Function<AttemptId, CompletionStage<Scrubber>> scrubbers,
            Executor workers,
            Executor finders) {}

    private final Sources sources;
    private final AttemptView first;
    private final ObjectKey key;
    private final LogParameters query;
    private final StreamingResponse stream;
    private final SerialTask task;
    private volatile boolean looking = true;
    private volatile boolean silentSinceHeartbeat;
    private volatile @Nullable CompletableFuture<Optional<byte[]>> awaited;

    LogRelay(Sources sources, AttemptView first, LogParameters query, StreamingResponse stream) {
        this.sources = sources;
        this.first = first;
        this.key = ObjectKey.of(first.status().key());
        this.query = query;
        this.stream = stream;
        this.task =
                new SerialTask(query.executor() == null ? sources.workers() : sources.finders(), stream, this::look);
    }

    void start(Changes changes) {
        Changes.Subscription subscription = changes.subscribe(this);
        stream.onClose(() -> {
            looking = false;
            subscription.close();
        });
        stream.onHeartbeat(this::endIfAbandoned);
        task.wake();
    }

    @Override
    public void onStatus(StatusChange change) {
        if (looking && change.key().equals(key)) {
            task.wake();
        }
    }

    private Optional<AttemptView> current() {
        return sources.readModel()
                .status(key, ApplicationStatus.class)
                .filter(status -> status.uid().equals(first.status().uid()))
                .map(status -> new AttemptView(status, first.number()));
    }

    private CompletionStage<?> look() {
        if (!looking) {
            return DONE;
        }
        AttemptView attempt = current().orElse(null);
        if (attempt == null) {
            finish("none", "");
            return DONE;
        }
        Optional<Container> container = containerOf(attempt);
        if (container.isEmpty()) {
            withoutPod(attempt);
            return DONE;
        }
        return sources.pods()
                .open(container.get(), query.follow(), query.tail())
                .exceptionallyCompose(failure -> kept(attempt).isPresent()
                        ? CompletableFuture.completedFuture(Optional.empty())
                        : CompletableFuture.failedFuture(failure))
                .thenAccept(log -> {
                    if (log.isPresent()) {
                        relay(log.get());
                    } else {
                        withoutPod(attempt);
                        // No status tells when a kubelet, or an executor, becomes ready to give its log.
                        CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run)
                                .execute(task::wake);
                    }
                });
    }

    private Optional<Container> containerOf(AttemptView attempt) {
        String executor = query.executor();
        if (executor == null) {
            return attempt.driver();
        }
        return Optional.of(sources.pods()
                .executor(attempt.id(), executor)
                .orElseThrow(() -> new ProblemException(
                        404,
                        "Attempt " + attempt.number() + " has no pod for executor " + executor
                                + ". An executor's log goes with its pod; the status lists those that exist.")));
    }

    private Optional<String> kept(AttemptView attempt) {
        return query.executor() == null ? attempt.keptTail(query.tail()) : Optional.empty();
    }

    private void withoutPod(AttemptView attempt) {
        if (query.follow() && !attempt.hasEnded()) {
            stream.header(SOURCE_HEADER, "pod");
            stream.write(new byte[0]);
        } else {
            kept(attempt).ifPresentOrElse(text -> finish("kept", text), () -> finish("none", ""));
        }
    }

    private void finish(String source, String text) {
        looking = false;
        stream.header(SOURCE_HEADER, source);
        stream.write(text.getBytes(UTF_8));
        stream.end();
    }

    private void relay(ContainerLog log) {
        looking = false;
        stream.onClose(log::close);
        sources.scrubbers().apply(first.id()).whenComplete((scrubber, failure) -> {
            if (failure != null) {
                stream.fail(failure);
            } else {
                stream.header(SOURCE_HEADER, "pod");
                stream.write(new byte[0]).thenRun(() -> relayNext(log, scrubber.chunks()));
            }
        });
    }

    private void relayNext(ContainerLog log, Scrubber.Chunks scrubber) {
        CompletableFuture<Optional<byte[]>> next = log.next();
        silentSinceHeartbeat = false;
        awaited = next;
        var unused = next.whenComplete((chunk, failure) -> {
            if (failure != null) {
                stream.fail(failure);
            } else if (chunk.isPresent()) {
                stream.write(scrubber.next(chunk.get())).thenRun(() -> relayNext(log, scrubber));
            } else {
                stream.write(scrubber.finish());
                stream.end();
            }
        });
    }

    /** The log of a pod on a dead node never ends: it is over once its attempt is, and a heartbeat passed in silence. */
    private void endIfAbandoned() {
        CompletableFuture<Optional<byte[]>> silent = awaited;
        if (silent != null
                && silentSinceHeartbeat
                && current().map(AttemptView::isOver).orElse(true)) {
            silent.complete(Optional.empty());
        }
        silentSinceHeartbeat = true;
    }
}
