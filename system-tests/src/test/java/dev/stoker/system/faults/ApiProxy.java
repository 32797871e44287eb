package dev.stoker.system.faults;

import dev.stoker.system.harness.Scratch;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.internal.SSLUtils;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.TrustOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;

/** Stands on loopback between the services and the cluster under test, with one port for each replica. */
final class ApiProxy implements AutoCloseable {
    private static final long SLOW_MILLIS = 700;

    /** A call, and the replica that makes it. */
    record Call(String replica, String method, String path) {}

    /** What happens to a call. */
    enum Treatment {
        PASS,
        CUT,
        HANG,
        SLOW,
        TOO_MANY_REQUESTS,
        SERVER_ERROR,
        DROP_REPLY
    }

    private record Trap(Predicate<Call> wanted, CompletableFuture<Call> sprung) {}

    private final Vertx vertx = Vertx.vertx(new VertxOptions()
            .setEventLoopPoolSize(1)
            .setUseDaemonThread(true)
            .setMaxEventLoopExecuteTime(TimeUnit.MINUTES.toNanos(1)));
    private final Path folder = Scratch.folder("proxy");
    private final URI server;

    private final HttpClient upstream;
    private final Set<HttpConnection> connections = ConcurrentHashMap.newKeySet();
    private final List<Function<Call, Treatment>> rules = new CopyOnWriteArrayList<>();
    private final AtomicReference<Trap> trap = new AtomicReference<>();
    private final AtomicLong mistreated = new AtomicLong();

    ApiProxy(Config cluster) throws GeneralSecurityException, IOException {
        server = URI.create(cluster.getMasterUrl());

        HttpClientOptions options = new HttpClientOptions()
                .setSsl(true)
                .setMaxPoolSize(256)
                .setTrustOptions(TrustOptions.wrap(SSLUtils.trustManagers(cluster)[0]));

        upstream = vertx.createHttpClient(options);
    }

    /** Opens a port for the replica, and returns a kubeconfig that leads there. */
    Path kubeconfig(String replica, String token) {
        int port = vertx.createHttpServer()
                .connectionHandler(connection -> {
                    connections.add(connection);
                    connection.exceptionHandler(gone -> {}).closeHandler(closed -> connections.remove(connection));
                })
                .requestHandler(
                        request -> treat(new Call(replica, request.method().name(), request.path()), request.pause()))
                .listen(0, "127.0.0.1")
                .toCompletionStage()
                .toCompletableFuture()
                .join()
                .actualPort();
        try {
            return Files.writeString(folder.resolve(replica), """
                    apiVersion: v1
                    kind: Config
                    current-context: proxy
                    clusters: [{name: proxy, cluster: {server: "http://127.0.0.1:%d"}}]
                    users: [{name: proxy, user: {token: "%s"}}]
                    contexts: [{name: proxy, context: {cluster: proxy, user: proxy, namespace: default}}]
                    """.formatted(port, token));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Treats calls by the rule while {@code work} runs. */
    void during(Function<Call, Treatment> rule, Runnable work) {
        rules.add(rule);
        try {
            work.run();
        } finally {
            rules.remove(rule);
        }
    }

    /** Ends every connection, watches included. */
    void cutConnections() {
        List.copyOf(connections).forEach(HttpConnection::close);
    }

    /** Completes when the API server has carried out such a call. Its caller never gets the reply. */
    CompletableFuture<Call> trap(Predicate<Call> wanted) {
        Trap set = new Trap(wanted, new CompletableFuture<>());
        trap.set(set);
        return set.sprung();
    }

    long mistreatedCalls() {
        return mistreated.get();
    }

    @Override
    public void close() {
        vertx.close();
    }

    private void treat(Call call, HttpServerRequest request) {
        Treatment treatment = rules.stream()
                .map(rule -> rule.apply(call))
                .filter(found -> found != Treatment.PASS)
                .findFirst()
                .orElse(Treatment.PASS);
        if (treatment != Treatment.PASS) {
            mistreated.incrementAndGet();
        }
        switch (treatment) {
            case PASS, DROP_REPLY -> forward(call, request, treatment == Treatment.DROP_REPLY);
            case CUT -> request.connection().close();
            case HANG -> request.resume();
            case SLOW -> vertx.setTimer(SLOW_MILLIS, timer -> forward(call, request, false));
            case TOO_MANY_REQUESTS -> refuse(request, 429);
            case SERVER_ERROR -> refuse(request, 500);
        }
    }

    private static void refuse(HttpServerRequest request, int code) {
        request.resume()
                .response()
                .setStatusCode(code)
                .putHeader("Content-Type", "application/json")
                .putHeader("Retry-After", "1")
                .end("""
                {"apiVersion": "v1", "kind": "Status", "status": "Failure", "message": "injected", "code": %d}""".formatted(code));
    }

    private void forward(Call call, HttpServerRequest request, boolean dropReply) {
        RequestOptions options = new RequestOptions()
                .setMethod(request.method())
                .setHost(server.getHost())
                .setPort(server.getPort())
                .setURI(request.uri());
        upstream.request(options)
                .compose(outgoing -> {
                    outgoing.exceptionHandler(gone -> {}).headers().addAll(request.headers());
                    return request.headers().contains("Upgrade")
                            ? upgrade(outgoing, request)
                            : request.resume().body().compose(outgoing::send);
                })
                .onSuccess(reply -> relay(call, request, reply.exceptionHandler(gone -> {}), dropReply))
                .onFailure(failure -> request.connection().close());
    }

    private static io.vertx.core.Future<HttpClientResponse> upgrade(
            HttpClientRequest outgoing, HttpServerRequest request) {
        var reply = outgoing.connect();
        request.endHandler(ended -> outgoing.end()).resume();
        return reply;
    }

    private void relay(Call call, HttpServerRequest request, HttpClientResponse reply, boolean dropReply) {
        Trap set = trap.get();
        if (set != null && reply.statusCode() < 300 && set.wanted().test(call) && trap.compareAndSet(set, null)) {
            set.sprung().complete(call);
            return;
        }
        if (dropReply || request.response().closed()) {
            request.connection().close();
            reply.request().connection().close();
            return;
        }
        request.response().setStatusCode(reply.statusCode()).headers().addAll(reply.headers());
        if (reply.statusCode() == 101) {
            NetSocket far = reply.netSocket().pause();
            request.toNetSocket().onFailure(failure -> far.close()).onSuccess(near -> {
                near.pipeTo(far);
                far.pipeTo(near);
            });
        } else {
            reply.pipe().endOnFailure(false).to(request.response()).onFailure(gone -> {
                request.connection().close();
                reply.request().connection().close();
            });
        }
    }
}
