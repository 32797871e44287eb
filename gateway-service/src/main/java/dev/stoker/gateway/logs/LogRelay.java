package dev.stoker.gateway.logs;

import static dev.stoker.gateway.logs.EndedLogs.SOURCE_HEADER;

import dev.stoker.connectors.kubernetes.PodContainer;
import dev.stoker.connectors.kubernetes.PodLogStream;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptId;
import dev.stoker.events.ObjectKey;
import dev.stoker.gateway.http.SerialTask;
import dev.stoker.gateway.http.StreamingResponse;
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
 * asks for one chunk, and for the next only when the reader has taken that one. Without a pod it gives the kept log.
 */
final class LogRelay implements Changes.Listener {

    private static final CompletionStage<?> DONE = CompletableFuture.completedStage(null);

    /**
     * What all relays read from.
     *
     * @param finders look for an executor's pod, which blocks on Kubernetes and so must hold none of the workers
     * @param keptReaders likewise block on Kafka, and bound how many kept logs are unpacked at once
     */
    record Sources(
            ReadModel readModel,
            PodLogs pods,
            EndedLogs ended,
            Function<AttemptId, CompletionStage<Scrubber>> scrubbers,
            Executor workers,
            Executor finders,
            Executor keptReaders) {}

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
            return finishWithKept(first, null);
        }
        Optional<PodContainer> container = containerOf(attempt);
        if (container.isEmpty()) {
            return withoutPod(attempt);
        }
        return sources.pods()
                .open(container.get(), query.follow(), query.tail())
                .<CompletionStage<?>>handle((log, failure) -> {
                    if (failure != null) {
                        return attempt.hasEnded()
                                ? finishWithKept(attempt, failure)
                                : CompletableFuture.failedStage(failure);
                    }
                    if (log.isPresent()) {
                        relay(log.get());
                        return DONE;
                    }
                    // No status tells when a kubelet, or an executor, becomes ready to give its log.
                    CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run)
                            .execute(task::wake);
                    return withoutPod(attempt);
                })
                .thenCompose(next -> next);
    }

    private Optional<PodContainer> containerOf(AttemptView attempt) {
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

    private CompletionStage<?> withoutPod(AttemptView attempt) {
        if (attempt.hasEnded()) {
            return finishWithKept(attempt, null);
        }
        if (query.follow()) {
            stream.header(SOURCE_HEADER, "pod");
            stream.write(new byte[0]);
        } else {
            finishEmpty();
        }
        return DONE;
    }

    /** @param failure why the pod's log could not be read, which the reader is told if none was kept */
    private CompletionStage<?> finishWithKept(AttemptView attempt, @Nullable Throwable failure) {
        looking = false;
        return CompletableFuture.runAsync(
                () -> {
                    if (query.executor() != null || !sources.ended().send(attempt, query.tail(), stream)) {
                        Optional.ofNullable(failure).ifPresentOrElse(stream::fail, this::finishEmpty);
                    }
                },
                sources.keptReaders());
    }

    private void finishEmpty() {
        looking = false;
        stream.header(SOURCE_HEADER, "none");
        stream.end();
    }

    private void relay(PodLogStream log) {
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

    private void relayNext(PodLogStream log, Scrubber.Chunks scrubber) {
        CompletableFuture<Optional<byte[]>> next = log.next();
        silentSinceHeartbeat = false;
        awaited = next;
        var unused = next.whenComplete((chunk, failure) -> {
            if (failure != null) {
                stream.fail(PodLogs.unreachable());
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
