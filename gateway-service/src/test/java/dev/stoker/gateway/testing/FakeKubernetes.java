package dev.stoker.gateway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.stoker.events.RecordJson;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.ConfigBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.quarkus.test.Mock;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/** The little of an API server that the HTTP API needs: the two reviews, pods' logs, and finding an executor. */
@Singleton
public class FakeKubernetes {

    public static final String ADMIN = "admin";

    /** A pod's log, for one reader. */
    public static final class PodLog {
        private static final byte[] END = {};
        private static final byte[] CUT = {};

        private final BlockingQueue<byte[]> chunks = new LinkedBlockingQueue<>();
        public final AtomicLong sent = new AtomicLong();
        public volatile String query;
        public volatile boolean abandoned;

        public PodLog write(String text) {
            return write(text.getBytes(UTF_8));
        }

        public PodLog write(byte[] bytes) {
            chunks.add(bytes);
            return this;
        }

        public PodLog end() {
            return write(END);
        }

        /** Breaks the connection. */
        public void cut() {
            write(CUT);
        }
    }

    private final Map<String, Predicate<JsonNode>> users = new ConcurrentHashMap<>(Map.of(ADMIN, asked -> true));
    private final Map<String, PodLog> logs = new ConcurrentHashMap<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;
    private final Map<String, CompletableFuture<Void>> held = new ConcurrentHashMap<>();
    private volatile boolean down;

    FakeKubernetes() throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(threads);
        server.createContext("/", this::answer);
        server.start();
    }

    @Produces
    @Mock
    @Singleton
    KubernetesClient client() {
        Config config = new ConfigBuilder(Config.empty())
                .withMasterUrl("http://127.0.0.1:" + server.getAddress().getPort())
                .withHttp2Disable(true)
                .build();
        return new KubernetesClientBuilder().withConfig(config).build();
    }

    @PreDestroy
    void stop() {
        server.stop(0);
        threads.shutdownNow();
    }

    /** The token, which is also the name, of a user who may do what passes; it sees a review's resourceAttributes. */
    public String user(Predicate<JsonNode> rights) {
        String name = "user-" + UUID.randomUUID();
        users.put(name, rights);
        return name;
    }

    /** A user with every right in one namespace. */
    public String member(String namespace) {
        return user(asked -> asked.path("namespace").asText().equals(namespace));
    }

    public void revoke(String token) {
        users.remove(token);
    }

    public void down(boolean isDown) {
        down = isDown;
    }

    /** Leaves the requests for this kind of resource unanswered until the result is completed. */
    public CompletableFuture<Void> hold(String plural) {
        CompletableFuture<Void> hold = new CompletableFuture<>();
        held.put(plural, hold);
        return hold;
    }

    /** An executor's pod is called {@code exec-ID}. */
    public PodLog log(String namespace, String pod) {
        PodLog log = new PodLog();
        logs.put("/api/v1/namespaces/" + namespace + "/pods/" + pod + "/log", log);
        return log;
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        CompletableFuture<Void> hold = held.get(path.substring(path.lastIndexOf('/') + 1));
        if (hold != null) {
            hold.join();
        }
        if (down) {
            send(exchange, 500, "{}");
        } else if (path.endsWith("reviews")) {
            send(exchange, 201, review(RecordJson.mapper().readValue(exchange.getRequestBody(), ObjectNode.class)));
        } else if (path.endsWith("/pods")) {
            String pod = "exec-" + exchange.getRequestURI().getQuery().replaceAll(".*spark-exec-id=(\\d+).*", "$1");
            String item =
                    logs.containsKey(path + "/" + pod + "/log") ? "{\"metadata\":{\"name\":\"" + pod + "\"}}" : "";
            send(exchange, 200, "{\"apiVersion\":\"v1\",\"kind\":\"PodList\",\"items\":[" + item + "]}");
        } else if (logs.containsKey(path)) {
            stream(exchange, logs.get(path));
        } else {
            send(exchange, 404, "{}");
        }
    }

    private String review(ObjectNode review) {
        JsonNode spec = review.get("spec");
        ObjectNode status = review.putObject("status");
        if (spec.has("token")) {
            String token = spec.get("token").asText();
            status.put("authenticated", users.containsKey(token))
                    .putObject("user")
                    .put("username", token);
        } else {
            status.put(
                    "allowed",
                    users.getOrDefault(spec.get("user").asText(), asked -> false)
                            .test(spec.get("resourceAttributes")));
        }
        return review.toString();
    }

    @SuppressWarnings("ReferenceEquality")
    private static void stream(HttpExchange exchange, PodLog log) throws IOException {
        log.query = exchange.getRequestURI().getQuery();
        exchange.sendResponseHeaders(200, 0);
        try {
            exchange.getResponseBody().flush();
            for (byte[] chunk = log.chunks.take(); chunk != PodLog.END; chunk = log.chunks.take()) {
                if (chunk == PodLog.CUT) {
                    throw new IllegalStateException("the server drops the connection of a handler that throws");
                }
                exchange.getResponseBody().write(chunk);
                exchange.getResponseBody().flush();
                log.sent.addAndGet(chunk.length);
            }
            exchange.close();
        } catch (IOException e) {
            log.abandoned = true;
            throw e;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static void send(HttpExchange exchange, int status, String json) throws IOException {
        byte[] body = json.getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", "application/json");
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }
}
