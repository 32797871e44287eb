package dev.stoker.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Stands at the other end of webhooks, and notes every post. */
public final class Receiver {
    private static final String SECRET = "whsec_c3Rva2VyLXRlc3Qtc2lnbmluZy1rZXk=";
    private static final Receiver SHARED = new Receiver();

    /** @param status what it was answered */
    public record Post(String destination, String id, String body, int status) {}

    private final List<Post> posts = new CopyOnWriteArrayList<>();
    private final Set<String> down = ConcurrentHashMap.newKeySet();
    private final HttpServer server;

    private Receiver() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", exchange -> {
            String destination = exchange.getRequestURI().getPath().substring(1);
            int status = down.contains(destination) ? 503 : 204;
            String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            posts.add(new Post(destination, exchange.getRequestHeaders().getFirst("webhook-id"), body, status));
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
        });
        server.start();
    }

    public static Receiver shared() {
        return SHARED;
    }

    /** Sets up the destination {@code ops}, in JSON, and {@code team-chat}, in Slack's format. */
    public Installation.Builder subscribe(Installation.Builder plan) {
        String url = "http://127.0.0.1:" + server.getAddress().getPort();
        return plan.setting("stoker.notify.destinations", "ops,team-chat")
                .setting("stoker.notify.url.ops", url + "/ops")
                .setting("stoker.notify.secret.ops", SECRET)
                .setting("stoker.notify.url.team-chat", url + "/team-chat")
                .setting("stoker.notify.format.team-chat", "slack");
    }

    public void setDown(String destination, boolean isDown) {
        if (isDown) {
            down.add(destination);
        } else {
            down.remove(destination);
        }
    }

    /** The posts about the application with that uid. */
    public List<Post> posts(String destination, String uid) {
        return posts.stream()
                .filter(post ->
                        post.destination().equals(destination) && post.id().startsWith(uid))
                .toList();
    }

    public Post awaitDelivery(String destination, String uid) {
        return Waits.await("a message to " + destination)
                .until(
                        () -> posts(destination, uid).stream()
                                .filter(post -> post.status() == 204)
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }
}
