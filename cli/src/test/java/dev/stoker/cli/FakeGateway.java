package dev.stoker.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** A server on loopback that gives prepared replies, in order; the last one of a route is repeated. */
final class FakeGateway implements AutoCloseable {
    final List<Request> requests = new CopyOnWriteArrayList<>();

    private final Map<String, Deque<Reply>> routes = new ConcurrentHashMap<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final CompletableFuture<Void> closed = new CompletableFuture<>();
    private final HttpServer server;

    FakeGateway() {
        this(null);
    }

    /** @param tls absent for plain HTTP */
    FakeGateway(@Nullable SSLContext tls) {
        try {
            InetSocketAddress address = new InetSocketAddress(InetAddress.getByName("localhost"), 0);
            server = tls == null ? HttpServer.create(address, 0) : HttpsServer.create(address, 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (server instanceof HttpsServer secure) {
            secure.setHttpsConfigurator(new HttpsConfigurator(tls));
        }
        server.setExecutor(threads);
        server.createContext("/", this::answer);
        server.start();
    }

    String url() {
        return (server instanceof HttpsServer ? "https" : "http") + "://localhost:"
                + server.getAddress().getPort();
    }

    /** @param route such as {@code GET /watch}, below {@code /api/v1} */
    void on(String route, Reply... replies) {
        routes.put(route, new ArrayDeque<>(List.of(replies)));
    }

    List<Request> requests(String route) {
        return requests.stream()
                .filter(request -> request.route().equals(route))
                .toList();
    }

    static Reply reply(int status, Object body) {
        return exchange -> {
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body.toString().getBytes(UTF_8));
            exchange.close();
        };
    }

    static Reply problem(int status, String detail) {
        return reply(status, "{\"title\":\"Refused\",\"detail\":\"" + detail + "\"}");
    }

    /** Sends the start of a body, or nothing at all, and cuts the connection. */
    static Reply cutAfter(String start) {
        return exchange -> {
            if (!start.isEmpty()) {
                begin(exchange, start);
            }
            throw new IOException("cut");
        };
    }

    /** Sends the start of a body and then stays silent. */
    Reply stream(String... parts) {
        return exchange -> {
            begin(exchange, String.join("", parts));
            closed.join();
        };
    }

    static String event(String name, Object data) {
        return "event: " + name + "\ndata: " + data + "\n\n";
    }

    @Override
    public void close() {
        if (closed.complete(null)) {
            server.stop(0);
            threads.shutdownNow();
        }
    }

    private static void begin(HttpExchange exchange, String text) throws IOException {
        exchange.sendResponseHeaders(200, 0);
        exchange.getResponseBody().write(text.getBytes(UTF_8));
        exchange.getResponseBody().flush();
    }

    private void answer(HttpExchange exchange) throws IOException {
        String route = exchange.getRequestMethod() + " "
                + exchange.getRequestURI().getPath().replaceFirst("^/api/v1", "");
        requests.add(new Request(
                route,
                String.valueOf(exchange.getRequestURI().getQuery()),
                exchange.getRequestHeaders(),
                new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
        next(route).send(exchange);
    }

    private synchronized Reply next(String route) {
        Deque<Reply> replies = routes.get(route);
        if (replies == null) {
            return reply(404, "<html>Not found</html>");
        }
        return replies.size() > 1 ? replies.remove() : replies.element();
    }

    record Request(String route, String query, Headers headers, String body) {
        String header(String name) {
            return headers.getFirst(name);
        }
    }

    interface Reply {
        void send(HttpExchange exchange) throws IOException;
    }
}
