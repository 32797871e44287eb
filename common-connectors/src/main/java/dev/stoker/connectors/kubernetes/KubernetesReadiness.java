package dev.stoker.connectors.kubernetes;

import dev.stoker.service.Health;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import jakarta.inject.Singleton;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Ready only while every informer watches, every Lease can be read, and the API server answers and knows the caller. */
@Readiness
@Singleton
class KubernetesReadiness implements HealthCheck {
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    private final KubernetesClient client;
    private final Informers informers;
    private final Leases leases;

    KubernetesReadiness(KubernetesClient client, Informers informers, Leases leases) {
        this.client = ApiCalls.withoutRetries(client, TIMEOUT);
        this.informers = informers;
        this.leases = leases;
    }

    @Override
    public HealthCheckResponse call() {
        return Health.of("kubernetes", informers.trouble().or(leases::trouble).or(this::ask));
    }

    private Optional<String> ask() {
        try {
            client.raw("/version");
            return Optional.empty();
        } catch (KubernetesClientException e) {
            return ApiCalls.statusOf(e) == HttpURLConnection.HTTP_FORBIDDEN
                    ? Optional.empty()
                    : Optional.of(
                            "Waiting for Kubernetes at " + client.getMasterUrl() + " (" + ApiCalls.describe(e) + ")");
        }
    }
}
