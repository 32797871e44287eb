package dev.stoker.gateway.logs;

import dev.stoker.connectors.kubernetes.ApiCalls;
import dev.stoker.connectors.kubernetes.PodContainer;
import dev.stoker.connectors.kubernetes.PodLogStream;
import dev.stoker.events.AttemptId;
import dev.stoker.events.PodMarks;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.service.StokerConfig;
import dev.stoker.spec.PodShape;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Containers' logs, from Kubernetes. Where it cannot be asked, the failure is a 503 problem.
 */
@Singleton
class PodLogs {

    private static final int OPEN_SECONDS = 20;

    private final KubernetesClient client;
    private final String installation;

    PodLogs(KubernetesClient client, StokerConfig config) {
        this.client = ApiCalls.withoutRetries(client, Duration.ofSeconds(5));
        this.installation = config.installation();
    }

    /** Empty where the pod is gone or the container has not started. */
    CompletableFuture<Optional<PodLogStream>> open(PodContainer container, boolean follow, @Nullable Integer tail) {
        String query = (follow ? "&follow=true" : "") + (tail == null ? "" : "&tailLines=" + tail);
        return PodLogStream.open(client, container, query)
                .orTimeout(OPEN_SECONDS, TimeUnit.SECONDS)
                .exceptionally(failure -> {
                    int status = ApiCalls.statusOf(failure);
                    throw status > 0 ? refused(status) : unreachable();
                });
    }

    /** An executor's Spark container, while its pod exists. It blocks. */
    Optional<PodContainer> executor(AttemptId attempt, String executorId) {
        try {
            return client
                    .pods()
                    .inNamespace(attempt.namespace())
                    .withLabels(PodMarks.labels(installation, attempt))
                    .withLabel("spark-exec-id", executorId)
                    .list()
                    .getItems()
                    .stream()
                    .findFirst()
                    .map(pod -> new PodContainer(
                            attempt.namespace(),
                            pod.getMetadata().getName(),
                            pod.getMetadata()
                                    .getAnnotations()
                                    .getOrDefault(PodMarks.CONTAINER, PodShape.EXECUTOR_CONTAINER)));
        } catch (KubernetesClientException e) {
            throw e.getCode() > 0 ? refused(e.getCode()) : unreachable();
        }
    }

    private static ProblemException refused(int status) {
        return ProblemException.unavailable("Kubernetes answered " + status + " when asked for the log. "
                + (status == 401 || status == 403
                        ? "The gateway's service account needs to get pods/log and to list pods in this namespace."
                        : "The pod's node may be out of reach."));
    }

    static ProblemException unreachable() {
        return ProblemException.unavailable("Kubernetes cannot be reached, and it holds the log. Try again shortly.");
    }
}
