package dev.stoker.connectors.kubernetes;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.RequestConfigBuilder;
import java.time.Duration;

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
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof KubernetesClientException refusal && refusal.getCode() > 0) {
                return refusal.getCode();
            }
        }
        return 0;
    }

    /** The API server's own words, or else the kind of the root cause. It never quotes an object, which may hold secrets. */
    public static String describe(Throwable failure) {
        Throwable root = failure;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof KubernetesClientException refusal && refusal.getCode() > 0) {
                String words =
                        refusal.getStatus() == null ? null : refusal.getStatus().getMessage();
                return "HTTP " + refusal.getCode() + (words == null ? "" : ": " + words.strip());
            }
            root = cause;
        }
        return root.getClass().getSimpleName();
    }
}
