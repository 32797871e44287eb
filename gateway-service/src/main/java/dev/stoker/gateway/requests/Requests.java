package dev.stoker.gateway.requests;

import dev.stoker.connectors.kafka.Publisher;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.Status;
import dev.stoker.events.Topic;
import dev.stoker.gateway.CapacityLimit;
import dev.stoker.gateway.GatewayConfig;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.broker.Broker;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.Changes;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.readmodel.StatusChange;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Hands requests to gc. No method blocks, and what waits on a result must not block the thread that completes it.
 *
 * <p>A result fails with a {@link dev.stoker.gateway.problem.ProblemException} (429 or 503) where Kafka did not
 * acknowledge the request. It may have been written all the same: send it again with the same request id.
 */
@Singleton
public class Requests implements Changes.Listener {

    private static final long RECORD_COST = 2048;

    private final Publisher publisher;
    private final Broker broker;
    private final ReadModel readModel;
    private final GatewayConfig config;
    private final CapacityLimit unacknowledged;
    private final Waiting<String> byRequest = new Waiting<>();
    private final Waiting<ObjectKey> byObject = new Waiting<>();

    Requests(Publisher publisher, Broker broker, ReadModel readModel, Changes changes, GatewayConfig config) {
        this.publisher = publisher;
        this.broker = broker;
        this.readModel = readModel;
        this.config = config;
        this.unacknowledged = new CapacityLimit(config.requestMemory().asLongValue());
        changes.subscribe(this);
    }

    /** A request id that was never used. */
    public String newId() {
        return UUID.randomUUID().toString();
    }

    /** Completes once the request is safely in Kafka. */
    public CompletableFuture<Void> send(ObjectKey key, Request request) {
        if (broker.trouble().isPresent()) {
            return CompletableFuture.failedFuture(ProblemException.unavailable(
                    "Kafka or its topics cannot be used now, so nothing was done. Try again shortly."));
        }
        // A record stays in memory until Kafka has it, also after its client has hung up.
        long cost = RECORD_COST + textLength(request);
        CapacityLimit.Reservation memory = unacknowledged.reserve();
        if (!memory.take(cost)) {
            return CompletableFuture.failedFuture(new ProblemException(
                    429, "Too many requests are on their way to Kafka, so nothing was done. Try again shortly."));
        }
        return publisher.publish(Topic.SUBMIT, key.toString(), request).handle((done, failure) -> {
            memory.release();
            if (failure != null) {
                throw ProblemException.unavailable(
                        "Kafka did not acknowledge the request, and may have it all the same."
                                + " To be sure that it counts once, send it again with the header \"Stoker-Request-Id: "
                                + request.requestId() + "\".");
            }
            return null;
        });
    }

    /**
     * Completes with gc's answer once this replica's read model shows the decision, or empty if that takes too long:
     * the request is then safely in Kafka, and not yet decided.
     *
     * @param request must have a request id
     */
    public CompletableFuture<Optional<RequestAnswered>> ask(ObjectKey key, Request request) {
        String id = Objects.requireNonNull(request.requestId(), "an answer is found by its request's id");
        PendingRequest pending = new PendingRequest(key);
        byObject.add(key, pending);
        byRequest.add(id, pending);
        long timeout = config.answerTimeout().toMillis();
        return send(key, request)
                .thenCompose(
                        sent -> pending.shown().completeOnTimeout(Optional.empty(), timeout, TimeUnit.MILLISECONDS))
                .whenComplete((answer, failure) -> {
                    byRequest.remove(id, pending);
                    byObject.remove(key, pending);
                });
    }

    @Override
    public void onStatus(StatusChange change) {
        byObject.get(change.key()).forEach(pending -> pending.onStatus(change));
    }

    @Override
    public void onAnswer(RequestAnswered answer) {
        // Clients may choose their ids, and one that guesses another's must not be handed that answer.
        byRequest.get(answer.requestId()).stream()
                .filter(pending -> isAbout(answer, pending.key()))
                .forEach(pending -> pending.onAnswer(answer, readModel.summary(pending.key())));
    }

    private static long textLength(Request request) {
        if (request instanceof Request.SubmitRequested submit) {
            return submit.manifest().asText().length()
                    + (submit.upload() == null ? 0L : submit.upload().length());
        }
        return request instanceof Request.RerunRequested rerun
                ? rerun.manifest().length()
                : 0;
    }

    private static boolean isAbout(RequestAnswered answer, ObjectKey key) {
        Status after = answer.after();
        if (after != null) {
            return ServedKinds.keyOf(after).equals(key);
        }
        return answer.namespace() == null
                || answer.name() == null
                || (key.namespace().equals(answer.namespace()) && key.name().equals(answer.name()));
    }

    /** The requests that wait under each key. */
    private static final class Waiting<K> {
        private final Map<K, List<PendingRequest>> requests = new ConcurrentHashMap<>();

        List<PendingRequest> get(K key) {
            return requests.getOrDefault(key, List.of());
        }

        void add(K key, PendingRequest pending) {
            requests.merge(key, List.of(pending), (some, one) -> Stream.concat(some.stream(), one.stream())
                    .toList());
        }

        void remove(K key, PendingRequest pending) {
            requests.computeIfPresent(key, (same, some) -> {
                List<PendingRequest> rest =
                        some.stream().filter(other -> !other.equals(pending)).toList();
                return rest.isEmpty() ? null : rest;
            });
        }
    }
}
