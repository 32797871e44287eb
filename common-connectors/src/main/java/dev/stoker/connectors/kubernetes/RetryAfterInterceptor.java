package dev.stoker.connectors.kubernetes;

import io.fabric8.kubernetes.api.model.StatusBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.http.BasicBuilder;
import io.fabric8.kubernetes.client.http.HttpRequest;
import io.fabric8.kubernetes.client.http.HttpResponse;
import io.fabric8.kubernetes.client.http.Interceptor;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/**
 * Honours {@code Retry-After} for every retry loop at once: until that time has passed, a call with the same method and
 * path is not sent, and throws a {@link KubernetesClientException} with the status that the API server gave.
 *
 * <p>Other paths go on, because the API server also answers 429 for a single kind, while it fills that kind's cache.
 */
public final class RetryAfterInterceptor implements Interceptor {
    /** What a call that is held back gives as its reason. */
    public static final String MESSAGE = "the API server is busy, and asks to wait";

    private static final Duration LONGEST = Duration.ofMinutes(1);

    private final Map<String, Hold> holds = new ConcurrentHashMap<>();
    private final LongSupplier nanos;

    RetryAfterInterceptor(LongSupplier nanos) {
        this.nanos = nanos;
    }

    /** How long the response asks to wait, up to a minute. Kubernetes gives seconds, never a date. */
    public static Optional<Duration> delay(HttpResponse<?> response) {
        String seconds = response.header("Retry-After");
        if ((response.code() != 429 && response.code() < 500) || seconds == null || !seconds.matches("[0-9]{1,9}")) {
            return Optional.empty();
        }
        return Optional.of(Duration.ofSeconds(Math.min(Long.parseLong(seconds), LONGEST.toSeconds())));
    }

    @Override
    public void before(BasicBuilder builder, HttpRequest request, RequestTags tags) {
        Hold hold = holds.get(call(request));
        if (hold != null && !isOver(hold)) {
            throw new KubernetesClientException(new StatusBuilder()
                    .withCode(hold.status())
                    .withMessage(MESSAGE)
                    .build());
        }
    }

    @Override
    public CompletableFuture<Boolean> afterFailure(BasicBuilder builder, HttpResponse<?> response, RequestTags tags) {
        delay(response).ifPresent(delay -> {
            holds.values().removeIf(this::isOver);
            holds.put(call(response.request()), new Hold(response.code(), nanos.getAsLong() + delay.toNanos()));
        });
        return CompletableFuture.completedFuture(false);
    }

    private boolean isOver(Hold hold) {
        return hold.untilNanos() - nanos.getAsLong() <= 0;
    }

    private static String call(HttpRequest request) {
        return request.method() + " " + request.uri().getRawPath();
    }

    private record Hold(int status, long untilNanos) {}
}
