package dev.stoker.sandbox.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.sandbox.store.ApiException;
import dev.stoker.sandbox.store.ObjectAddress;
import dev.stoker.sandbox.store.ObjectJson;
import dev.stoker.sandbox.store.ResourceTypes;
import dev.stoker.sandbox.store.Selector;
import dev.stoker.sandbox.store.Storage;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.PoolOptions;
import java.util.List;
import java.util.function.Function;

/** The answers that go on: watches, and logs, which come from the pod's node. */
final class LongRunningRequests {
    private static final int MAX_LOG_READERS = 10_000;

    private final Vertx vertx;
    private final Storage storage;
    private final HttpClient kubelets;

    LongRunningRequests(Vertx vertx, Storage storage) {
        this.vertx = vertx;
        this.storage = storage;
        // Like a real API server by default, it takes any certificate from a kubelet. It calls only loopback.
        this.kubelets = vertx.createHttpClient(
                new HttpClientOptions().setSsl(true).setTrustAll(true).setVerifyHost(false),
                new PoolOptions().setHttp1MaxSize(MAX_LOG_READERS));
    }

    /** fabric8 watches through a WebSocket, and other clients through a chunked response. */
    void watch(ResourceRequest call, Function<ObjectNode, JsonNode> shown) {
        Selector selector = call.selector();
        long from = call.number("resourceVersion");
        long timeoutSeconds = call.number("timeoutSeconds");
        if (call.flag("sendInitialEvents")) {
            throw ApiException.invalid("sendInitialEvents is not supported: list, then watch");
        }
        WatchConnection.open(call, connection -> {
            try {
                connection.onEnd(storage.watch(
                        call.type(), selector, from, (type, object) -> connection.send(type, shown.apply(object))));
            } catch (ApiException expired) {
                connection.send("ERROR", expired.status());
                connection.end();
                return;
            }
            if (timeoutSeconds > 0) {
                long timer = vertx.setTimer(Math.min(timeoutSeconds, Integer.MAX_VALUE) * 1000, id -> connection.end());
                connection.onEnd(() -> vertx.cancelTimer(timer));
            }
        });
    }

    void log(ResourceRequest call) {
        ObjectNode pod = storage.get(call.key());
        String container = container(call, pod);
        String node = pod.at("/spec/nodeName").asText("");
        if (node.isEmpty()) {
            call.request().response().setStatusCode(204).end();
            return;
        }
        int port = storage.get(new ObjectAddress(ResourceTypes.NODES, "", node))
                .at("/status/daemonEndpoints/kubeletEndpoint/Port")
                .asInt();
        String query = call.request().query();
        String uri = String.join(
                        "/",
                        "/containerLogs",
                        call.key().namespace(),
                        call.key().name(),
                        container)
                + (query == null ? "" : "?" + query);
        kubelets.request(HttpMethod.GET, port, Ports.LOOPBACK, uri)
                .compose(request -> request.send())
                .onSuccess(answer -> relay(call, answer))
                .onFailure(fault -> call.reply(
                        500, new ApiException(500, "InternalError", "node " + node + " does not answer").status()));
    }

    private static void relay(ResourceRequest call, HttpClientResponse answer) {
        HttpServerResponse response = call.request().response();
        if (answer.statusCode() != 200) {
            answer.body()
                    .onComplete(text -> call.reply(
                            400,
                            ApiException.badRequest(String.valueOf(text.result()))
                                    .status()));
        } else if (response.closed()) {
            answer.request().reset();
        } else {
            response.setChunked(true)
                    .putHeader("Content-Type", "text/plain")
                    .closeHandler(gone -> answer.request().reset())
                    .write("");
            answer.pipeTo(response);
        }
    }

    private static String container(ResourceRequest call, ObjectNode pod) {
        List<String> names = pod.at("/spec/containers")
                .valueStream()
                .map(container -> container.path("name").asText())
                .toList();
        String wanted = call.parameter("container");
        if (names.contains(wanted) || (wanted.isEmpty() && names.size() == 1)) {
            return wanted.isEmpty() ? names.get(0) : wanted;
        }
        throw ApiException.badRequest("a container name must be specified for pod " + ObjectJson.meta(pod, "name")
                + ", choose one of: " + names);
    }
}
