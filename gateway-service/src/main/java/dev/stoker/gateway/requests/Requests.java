package dev.stoker.gateway.requests;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Hands requests to gc. No method blocks, and what waits on a result must not block the thread that completes it.
 *
 * <p>A result fails with a {@link dev.stoker.gateway.problem.ProblemException} (429 or 503) where Kafka did not
 * acknowledge the request. It may have been written all the same: send it again with the same request id.
 */
public interface Requests {

    /** A request id that was never used. */
    String newId();

    /** Completes once the request is safely in Kafka. */
    CompletableFuture<Void> send(ApplicationKey key, Request request);

    /**
     * Completes with gc's answer once this replica's read model shows the decision, or empty if that takes too long:
     * the request is then safely in Kafka, and not yet decided.
     *
     * @param request must have a request id
     */
    CompletableFuture<Optional<RequestAnswered>> ask(ApplicationKey key, Request request);
}
