package dev.stoker.connectors.kubernetes;

import dev.stoker.kafka.Causes;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.RequestConfigBuilder;
import java.time.Duration;
import java.util.Optional;

/** Calls to the API server whose failure the caller sees, and can put into words. */
public final class ApiCalls {
    private ApiCalls() {}

    /** A view of the client that repeats no request and reopens no watch. It shares the connections: do not close it. */
    public static KubernetesClient withoutRetries(KubernetesClient client, Duration timeout) {
        return client.newClient(
                        new RequestConfigBuilder(client.getConfiguration().getRequestConfig())
                                .withRequestRetryBackoffLimit(0)
                                .withWatchReconnectLimit(0)
                                .withRequestTimeout((int) timeout.toMillis())
                                .build())
                .adapt(KubernetesClient.class);
    }

    /** The HTTP status with which the API server refused; 0 if it gave none. */
    public static int statusOf(Throwable failure) {
        return refusal(failure).map(KubernetesClientException::getCode).orElse(0);
    }

    /** The API server's own words, or else the kind of the root cause. It never quotes an object, which may hold secrets. */
    public static String describe(Throwable failure) {
        KubernetesClientException refusal = refusal(failure).orElse(null);
        if (refusal == null) {
            return Causes.innermost(failure).getClass().getSimpleName();
        }
        String words = refusal.getStatus() == null ? null : refusal.getStatus().getMessage();
        return "HTTP " + refusal.getCode() + (words == null ? "" : ": " + words.strip());
    }

    private static Optional<KubernetesClientException> refusal(Throwable failure) {
        return Causes.ofType(failure, KubernetesClientException.class)
                .filter(cause -> cause.getCode() > 0)
                .findFirst();
    }
}
