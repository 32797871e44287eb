package dev.stoker.connectors.kubernetes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.http.AsyncBody;
import io.fabric8.kubernetes.client.http.BufferUtil;
import io.fabric8.kubernetes.client.http.HttpRequest;
import io.fabric8.kubernetes.client.http.HttpResponse;
import io.fabric8.kubernetes.client.utils.URLUtils;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A container's log, read no faster than it is asked for. The body hands over one chunk for each {@code consume}, so at
 * most one chunk is waiting to be taken. It uses the client's HTTP layer, since the client's {@code watchLog} needs a
 * blocked thread to slow a log down.
 */
public final class PodLogStream implements AsyncBody.Consumer<List<ByteBuffer>>, AutoCloseable {
    private final CompletableFuture<AsyncBody> body = new CompletableFuture<>();
    private CompletableFuture<Optional<byte[]>> wanted = new CompletableFuture<>();

    private PodLogStream() {}

    /**
     * Empty where the pod is gone or the container has not started. Any other refusal fails it with its HTTP status. If
     * the caller completes the future first, as by a timeout, a late answer is closed.
     *
     * @param query further parameters, each after an {@code &}
     */
    public static CompletableFuture<Optional<PodLogStream>> open(
            KubernetesClient client, PodContainer container, String query) {
        String url = URLUtils.join(
                        client.getMasterUrl().toString(),
                        "api/v1/namespaces",
                        encoded(container.namespace()),
                        "pods",
                        encoded(container.pod()),
                        "log")
                + "?container=" + encoded(container.name()) + query;
        HttpRequest request = client.getHttpClient()
                .newHttpRequestBuilder()
                .uri(url)
                .forStreaming()
                .build();
        PodLogStream log = new PodLogStream();
        CompletableFuture<Optional<PodLogStream>> opened = new CompletableFuture<>();
        // Composed, so that a call that is held back fails the future too.
        var unused = CompletableFuture.completedFuture(client.getHttpClient())
                .thenCompose(http -> http.consumeBytes(request, log))
                .thenApply(log::begin)
                .whenComplete((stream, failure) -> {
                    if (failure != null) {
                        opened.completeExceptionally(failure);
                    } else if (!opened.complete(stream)) {
                        stream.ifPresent(PodLogStream::close);
                    }
                });
        return opened;
    }

    private Optional<PodLogStream> begin(HttpResponse<AsyncBody> response) {
        if (response.isSuccessful()) {
            body.complete(response.body());
            var unused = response.body().done().whenComplete((done, failure) -> finish(wanted(), failure));
            return Optional.of(this);
        }
        response.body().cancel();
        if (response.code() == 400 || response.code() == 404) {
            return Optional.empty();
        }
        throw new KubernetesClientException("The log was refused", response.code(), null);
    }

    /** The next bytes, or empty at the end. One call at a time. */
    public CompletableFuture<Optional<byte[]>> next() {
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

    @Override
    public void close() {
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
            chunk.completeExceptionally(failure);
        }
    }

    private static String encoded(String name) {
        return URLEncoder.encode(name, UTF_8);
    }
}
