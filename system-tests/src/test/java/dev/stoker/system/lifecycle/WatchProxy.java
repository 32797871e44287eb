package dev.stoker.system.lifecycle;

import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.http.HttpRequest;
import io.fabric8.kubernetes.client.http.WebSocket;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.ServerWebSocket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Passes a client's requests on to the cluster under test, and can stall and expire its watches. */
final class WatchProxy implements AutoCloseable {
    private static final String EXPIRED = """
            {"type": "ERROR", "object": {"apiVersion": "v1", "kind": "Status", "status": "Failure",
             "reason": "Expired", "message": "too old resource version", "code": 410}}""";

    private final Vertx vertx = Vertx.vertx();
    private final KubernetesClient cluster;
    private final int port;
    private final List<String> paths = new CopyOnWriteArrayList<>();
    private final Set<ServerWebSocket> watches = ConcurrentHashMap.newKeySet();
    private final Set<ServerWebSocket> stalled = ConcurrentHashMap.newKeySet();

    WatchProxy(KubernetesClient cluster) {
        this.cluster = cluster;
        this.port = vertx.createHttpServer()
                .requestHandler(this::forward)
                .listen(0, "127.0.0.1")
                .toCompletionStage()
                .toCompletableFuture()
                .join()
                .actualPort();
    }

    String url() {
        return "http://127.0.0.1:" + port;
    }

    /** The watches that are open stay open, and deliver nothing more. */
    void stallWatches() {
        stalled.addAll(watches);
    }

    void endWatchesWith410() {
        List.copyOf(watches).forEach(watch -> watch.writeTextMessage(EXPIRED));
    }

    long timesAskedFor(String pathEnd) {
        return paths.stream().filter(path -> path.endsWith(pathEnd)).count();
    }

    private void forward(HttpServerRequest request) {
        paths.add(request.path());
        URI target = URI.create(cluster.getMasterUrl().toString()).resolve(request.uri());
        if (request.getParam("watch") != null) {
            request.toWebSocket().onSuccess(watch -> relay(target, watch));
            return;
        }
        request.body().onSuccess(body -> {
            HttpRequest.Builder call =
                    cluster.getHttpClient().newHttpRequestBuilder().uri(target);
            if (!request.method().equals(HttpMethod.GET)) {
                call.method(request.method().name(), request.getHeader("Content-Type"), body.toString());
            }
            var unused = cluster.getHttpClient()
                    .sendAsync(call.build(), String.class)
                    .thenAccept(answer ->
                            request.response().setStatusCode(answer.code()).end(answer.body()));
        });
    }

    private void relay(URI target, ServerWebSocket watch) {
        watches.add(watch);
        var upstream = cluster.getHttpClient()
                .newWebSocketBuilder()
                .uri(target)
                .header("Origin", cluster.getMasterUrl().toString())
                .buildAsync(new WebSocket.Listener() {
                    @Override
                    public void onMessage(WebSocket source, String text) {
                        if (!stalled.contains(watch) && watches.contains(watch)) {
                            watch.writeTextMessage(text);
                        }
                        source.request();
                    }

                    @Override
                    public void onMessage(WebSocket source, ByteBuffer bytes) {
                        onMessage(source, StandardCharsets.UTF_8.decode(bytes).toString());
                    }
                });
        watch.exceptionHandler(gone -> {}).closeHandler(closed -> {
            watches.remove(watch);
            var unused = upstream.thenAccept(source -> source.sendClose(1000, null));
        });
    }

    @Override
    public void close() {
        vertx.close();
    }
}
