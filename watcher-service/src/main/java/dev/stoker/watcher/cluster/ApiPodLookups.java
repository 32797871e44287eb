package dev.stoker.watcher.cluster;

import dev.stoker.connectors.kubernetes.ApiCalls;
import dev.stoker.events.Launch;
import dev.stoker.watcher.evidence.PodFacts;
import dev.stoker.watcher.tracking.PodLookups;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;

/** Asks the API server itself. */
public final class ApiPodLookups implements PodLookups, AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final int THREADS = 4;

    private final KubernetesClient client;
    private final BooleanSupplier watching;
    private final ExecutorService pods = Executors.newFixedThreadPool(THREADS);

    /** While not {@code watching}, no pod is called missing: its true end may yet arrive with the watch. */
    public ApiPodLookups(KubernetesClient client, BooleanSupplier watching) {
        this.client = ApiCalls.withoutRetries(client, TIMEOUT);
        this.watching = watching;
    }

    @Override
    public CompletableFuture<Optional<PodFacts>> driver(Launch launch) {
        return CompletableFuture.supplyAsync(
                () -> {
                    if (!watching.getAsBoolean()) {
                        throw new IllegalStateException("pods are not being watched");
                    }
                    return read(launch)
                            .filter(pod ->
                                    launch.podUid().equals(pod.getMetadata().getUid()))
                            .map(pod -> PodReader.readDriver(launch.id(), pod));
                },
                pods);
    }

    private Optional<Pod> read(Launch launch) {
        try {
            return Optional.ofNullable(client.pods()
                    .inNamespace(launch.id().namespace())
                    .withName(launch.podName())
                    .get());
        } catch (KubernetesClientException e) {
            throw e.getCode() == HttpURLConnection.HTTP_FORBIDDEN ? new ForbiddenException(e) : e;
        }
    }

    @Override
    public void close() {
        pods.shutdownNow();
    }
}
