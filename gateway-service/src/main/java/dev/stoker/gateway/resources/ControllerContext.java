package dev.stoker.gateway.resources;

import dev.stoker.events.ObjectKey;
import dev.stoker.events.Request;
import dev.stoker.events.RequestAnswered;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.requests.Requests;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Clock;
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
    RequestAnswered ask(ObjectKey key, Function<String, Request> request)
            throws InterruptedException, ExecutionException, TimeoutException {
        return await(requests.ask(key, request.apply("object:" + requests.newId())))
                .orElseThrow(() -> new TimeoutException("gc has not answered yet"));
    }

    static <T> T await(CompletionStage<T> result) throws InterruptedException, ExecutionException, TimeoutException {
        return result.toCompletableFuture().get(KAFKA_WAIT_SECONDS, TimeUnit.SECONDS);
    }
}
