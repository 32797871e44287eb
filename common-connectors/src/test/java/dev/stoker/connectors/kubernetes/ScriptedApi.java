package dev.stoker.connectors.kubernetes;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodListBuilder;
import io.fabric8.kubernetes.client.ConfigBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.ServerWebSocket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** An API server that lists what the test sets, one pod a page, and leaves each watch to the test. */
final class ScriptedApi implements AutoCloseable {
    private static final KubernetesSerialization JSON = new KubernetesSerialization();

    final List<String> paths = new CopyOnWriteArrayList<>();
    final KubernetesClient client;
    volatile List<Pod> pods = List.of();
    volatile int status = 200;
    volatile String version = "10";
    volatile Map<String, String> headers = Map.of();

    private final Vertx vertx = Vertx.vertx();
    private final BlockingQueue<OpenWatch> watches = new LinkedBlockingQueue<>();

    ScriptedApi() {
        this(KubernetesClients.builder());
    }

    ScriptedApi(KubernetesClientBuilder builder) {
        HttpServer server = vertx.createHttpServer()
                .requestHandler(this::answer)
                .listen(0, "127.0.0.1")
                .toCompletionStage()
                .toCompletableFuture()
                .join();
        client = builder.withConfig(new ConfigBuilder()
                        .withAutoConfigure(false)
                        .withMasterUrl("http://127.0.0.1:" + server.actualPort())
                        .build())
                .build();
    }

    OpenWatch nextWatch() throws InterruptedException {
        return watches.poll(60, TimeUnit.SECONDS);
    }

    private void answer(HttpServerRequest request) {
        paths.add(request.path());
        headers.forEach(request.response()::putHeader);
        if (status != 200) {
            request.response().setStatusCode(status).end();
        } else if (request.getParam("watch") != null) {
            request.toWebSocket()
                    .onSuccess(socket -> watches.add(new OpenWatch(
                            socket, request.getParam("resourceVersion"), request.getParam("timeoutSeconds"))));
        } else {
            int index = Integer.parseInt(request.getParam("continue", "0"));
            request.response()
                    .end(JSON.asJson(new PodListBuilder()
                            .withNewMetadata()
                            .withResourceVersion(version)
                            .withContinue(index + 1 < pods.size() ? Integer.toString(index + 1) : null)
                            .endMetadata()
                            .withItems(pods.stream().skip(index).limit(1).toList())
                            .build()));
        }
    }

    @Override
    public void close() {
        client.close();
        vertx.close();
    }

    record OpenWatch(ServerWebSocket socket, String from, String timeoutSeconds) {
        void send(String type, Object object) {
            socket.writeTextMessage("{\"type\":\"" + type + "\",\"object\":" + JSON.asJson(object) + "}");
        }
    }
}
