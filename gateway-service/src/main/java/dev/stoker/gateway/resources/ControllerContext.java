package dev.stoker.gateway.resources;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.requests.Requests;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Clock;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** What all reconcilers share. They ask {@code leading} before each action. */
record ControllerContext(
        String installation,
        KubernetesClient kubernetes,
        Requests requests,
        ReadModel readModel,
        Clock clock,
        BooleanSupplier leading) {
    private static final int KAFKA_WAIT_SECONDS = 30;

    /**
     * Sends a request and waits for gc's answer.
     *
     * @param request makes the request from its id, which no HTTP caller can guess or send
     */
    RequestAnswered ask(ObjectKey key, Function<String, Request> request) {
        return askOnce(key, requests.newId(), request);
    }

    /** The same for a request that acts once for each occasion, whichever replica sends it. */
    RequestAnswered askOnce(ObjectKey key, String occasion, Function<String, Request> request) {
        return await(requests.ask(key, request.apply("object:" + occasion)))
                .orElseThrow(() -> new RetryLaterException("gc has not answered yet"));
    }

    static <T> T await(CompletionStage<T> result) {
        try {
            return result.toCompletableFuture().get(KAFKA_WAIT_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RetryLaterException("interrupted");
        } catch (ExecutionException | TimeoutException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new RetryLaterException(Objects.requireNonNullElse(cause.getMessage(), "no answer from Kafka"));
        }
    }

    /** Kafka or gc cannot serve a reconciler now. The message says why. */
    static final class RetryLaterException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        RetryLaterException(String message) {
            super(message);
        }
    }
}
