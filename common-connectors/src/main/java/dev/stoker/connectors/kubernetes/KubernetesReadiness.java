package dev.stoker.connectors.kubernetes;

import dev.stoker.service.Health;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import jakarta.inject.Singleton;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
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
    private final boolean probe;

    /** Tests that run without an API server switch {@code stoker-test.kubernetes} off; it is then not asked. */
    KubernetesReadiness(
            KubernetesClient client,
            Informers informers,
            Leases leases,
            @ConfigProperty(name = "stoker-test.kubernetes", defaultValue = "true") boolean probe) {
        this.client = ApiCalls.withoutRetries(client, TIMEOUT);
        this.informers = informers;
        this.leases = leases;
        this.probe = probe;
    }

    @Override
    public HealthCheckResponse call() {
        return Health.of("kubernetes", informers.trouble().or(leases::trouble).or(this::ask));
    }

    private Optional<String> ask() {
        try {
            if (probe) {
                client.raw("/version");
            }
            return Optional.empty();
        } catch (KubernetesClientException e) {
            return ApiCalls.statusOf(e) == HttpURLConnection.HTTP_FORBIDDEN
                    ? Optional.empty()
                    : Optional.of(
                            "Waiting for Kubernetes at " + client.getMasterUrl() + " (" + ApiCalls.describe(e) + ")");
        }
    }
}
