package dev.stoker.gateway.logs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.connectors.kubernetes.ApiCalls;
import dev.stoker.events.AttemptId;
import dev.stoker.events.PodMarks;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.service.StokerConfig;
import dev.stoker.spec.PodShape;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.http.AsyncBody;
import io.fabric8.kubernetes.client.http.BufferUtil;
import io.fabric8.kubernetes.client.http.HttpRequest;
import io.fabric8.kubernetes.client.http.HttpResponse;
import io.fabric8.kubernetes.client.utils.URLUtils;
import jakarta.inject.Singleton;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Containers' logs, from Kubernetes. Where it cannot be asked, the failure is a 503 problem. It uses the client's HTTP
 * layer, since the client's {@code watchLog} needs a blocked thread to slow a log down.
 */
@Singleton
class PodLogs {

    private static final int OPEN_SECONDS = 20;

    /** One container of one pod. */
    record Container(String namespace, String pod, String name) {}

    private final KubernetesClient client;
    private final String installation;

    PodLogs(KubernetesClient client, StokerConfig config) {
        this.client = ApiCalls.withoutRetries(client, Duration.ofSeconds(5));
        this.installation = config.installation();
    }

    /** Empty where the pod is gone or the container has not started. */
    CompletableFuture<Optional<ContainerLog>> open(Container container, boolean follow, @Nullable Integer tail) {
        String url = URLUtils.join(
                        client.getMasterUrl().toString(),
                        "api/v1/namespaces",
                        encoded(container.namespace()),
                        "pods",
                        encoded(container.pod()),
                        "log")
                + "?container=" + encoded(container.name())
                + (follow ? "&follow=true" : "")
                + (tail == null ? "" : "&tailLines=" + tail);
        HttpRequest request = client.getHttpClient()
                .newHttpRequestBuilder()
                .uri(url)
                .forStreaming()
                .build();
        ContainerLog log = new ContainerLog();
        return client.getHttpClient()
                .consumeBytes(request, log)
                .orTimeout(OPEN_SECONDS, TimeUnit.SECONDS)
                .handle((response, failure) -> {
                    if (failure != null) {
                        throw unreachable();
                    }
                    return opened(response, log);
                });
    }

    /** An executor's Spark container, while its pod exists. It blocks. */
    Optional<Container> executor(AttemptId attempt, String executorId) {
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
                    .map(pod -> new Container(
                            attempt.namespace(),
                            pod.getMetadata().getName(),
                            pod.getMetadata()
                                    .getAnnotations()
                                    .getOrDefault(PodMarks.CONTAINER, PodShape.EXECUTOR_CONTAINER)));
        } catch (KubernetesClientException e) {
            throw e.getCode() > 0 ? refused(e.getCode()) : unreachable();
        }
    }

    private static Optional<ContainerLog> opened(HttpResponse<AsyncBody> response, ContainerLog log) {
        if (response.isSuccessful()) {
            log.begin(response.body());
            return Optional.of(log);
        }
        response.body().cancel();
        if (response.code() == 400 || response.code() == 404) {
            return Optional.empty();
        }
        throw refused(response.code());
    }

    private static ProblemException refused(int status) {
        return ProblemException.unavailable("Kubernetes answered " + status + " when asked for the log. "
                + (status == 401 || status == 403
                        ? "The gateway's service account needs to get pods/log and to list pods in this namespace."
                        : "The pod's node may be out of reach."));
    }

    private static ProblemException unreachable() {
        return ProblemException.unavailable("Kubernetes cannot be reached, and it holds the log. Try again shortly.");
    }

    private static String encoded(String name) {
        return URLEncoder.encode(name, UTF_8);
    }

    /**
     * A log that is read no faster than it is asked for. The body hands over one chunk for each {@code consume}, so at
     * most one chunk is waiting to be taken.
     */
    static final class ContainerLog implements AsyncBody.Consumer<List<ByteBuffer>> {
        private final CompletableFuture<AsyncBody> body = new CompletableFuture<>();
        private CompletableFuture<Optional<byte[]>> wanted = new CompletableFuture<>();

        void begin(AsyncBody begun) {
            body.complete(begun);
            var unused = begun.done().whenComplete((done, failure) -> finish(wanted(), failure));
        }

        /** The next bytes, or empty at the end. One call at a time. */
        CompletableFuture<Optional<byte[]>> next() {
            CompletableFuture<Optional<byte[]>> chunk = new CompletableFuture<>();
            synchronized (this) {
                wanted = chunk;
            }
            AsyncBody begun = body.join();
            if (begun.done().isDone()) {
                var unused = begun.done().whenComplete((done, failure) -> finish(chunk, failure));
            } else {
                begun.consume();
            }
            return chunk;
        }

        @Override
        public void consume(List<ByteBuffer> buffers, AsyncBody from) {
            wanted().complete(Optional.of(BufferUtil.toArray(buffers)));
        }

        void close() {
            AsyncBody begun = body.join();
            if (!begun.done().isDone()) {
                begun.cancel();
            }
        }

        private synchronized CompletableFuture<Optional<byte[]>> wanted() {
            return wanted;
        }

        private static void finish(CompletableFuture<Optional<byte[]>> chunk, @Nullable Throwable failure) {
            if (failure == null) {
                chunk.complete(Optional.empty());
            } else {
                chunk.completeExceptionally(unreachable());
            }
        }
    }
}
