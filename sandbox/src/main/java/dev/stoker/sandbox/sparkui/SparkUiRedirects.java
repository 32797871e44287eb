package dev.stoker.sandbox.sparkui;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.stoker.sandbox.SandboxException;
import dev.stoker.sandbox.process.Ports;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Stands in for an ingress controller. The submitter names a Spark UI's URL before the driver has a port, so that URL
 * leads here, and is redirected to the port that the driver was given at its start.
 */
public final class SparkUiRedirects implements AutoCloseable {
    /** The host of an Ingress cannot be an IP address. */
    private static final String ORIGIN = "http://localhost:";

    private static final int PROBE_MILLIS = 2000;

    private final Map<String, Integer> portsByAppId = new ConcurrentHashMap<>();
    private final HttpServer server;

    private SparkUiRedirects(int port) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        server.createContext("/", this::answer);
    }

    /** Listens on the last run's port if it can, since drivers that still wait for the node have it in their URLs. */
    public static SparkUiRedirects start(Path portFile) {
        try {
            String last = Files.exists(portFile) ? Files.readString(portFile).strip() : "";
            int port = last.matches("[1-5][0-9]{4}") && Ports.isFree(Integer.parseInt(last))
                    ? Integer.parseInt(last)
                    : Ports.free();
            Files.writeString(portFile, port + "\n");
            SparkUiRedirects redirects = new SparkUiRedirects(port);
            redirects.server.start();
            return redirects;
        } catch (IOException e) {
            throw new SandboxException("Cannot serve the links to Spark UIs: " + e, e);
        }
    }

    /** The value for {@code stoker.submitter.ingress-url-format}. */
    public String urlFormat() {
        return ORIGIN + server.getAddress().getPort() + "/{{$appId}}";
    }

    /**
     * Has a driver serve its UI at the root of a port of its own. Left to itself, Spark takes the first free port from
     * 4040 and tells nobody which.
     */
    public void add(String appId, Properties settings) {
        int port = portsByAppId.computeIfAbsent(appId, id -> Ports.free());
        settings.setProperty("spark.ui.port", Integer.toString(port));
        settings.remove("spark.ui.proxyBase");
        settings.remove("spark.ui.proxyRedirectUri");
    }

    /** For a driver that has ended. */
    public void remove(String appId) {
        Integer port = portsByAppId.remove(appId);
        if (port != null) {
            Ports.release(port);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            // Tools append paths such as /api/v1/applications to the UI's URL.
            String[] idAndRest = exchange.getRequestURI().toString().split("(?=[/?])", 2);
            Integer port = portsByAppId.get(idAndRest[0].substring(1));
            if (port == null) {
                reply(exchange, 404, "This driver is not running. Its Spark UI ends with it.");
            } else if (isReady(port)) {
                exchange.getResponseHeaders()
                        .set("Location", ORIGIN + port + (idAndRest.length > 1 ? idAndRest[1] : "/"));
                exchange.sendResponseHeaders(307, -1);
            } else {
                exchange.getResponseHeaders().set("Refresh", "1");
                reply(exchange, 503, "The driver has not opened its Spark UI yet. This page tries again by itself.");
            }
        }
    }

    /** Spark listens for seconds before its pages exist, with a notice that never reloads itself. */
    private static boolean isReady(int port) {
        try {
            URL root = URI.create("http://" + Ports.LOOPBACK + ":" + port + "/").toURL();
            HttpURLConnection ui = (HttpURLConnection) root.openConnection(Proxy.NO_PROXY);
            ui.setInstanceFollowRedirects(false);
            ui.setConnectTimeout(PROBE_MILLIS);
            ui.setReadTimeout(PROBE_MILLIS);
            try {
                return switch (ui.getResponseCode()) {
                    case 200 -> !new String(ui.getInputStream().readAllBytes(), UTF_8).contains("Spark is starting up");
                    case 404, 503 -> false;
                    default -> true;
                };
            } finally {
                ui.disconnect();
            }
        } catch (IOException e) {
            return false;
        }
    }

    private static void reply(HttpExchange exchange, int status, String text) throws IOException {
        exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=UTF-8");
        boolean head = exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(status, head ? -1 : 0);
        if (!head) {
            exchange.getResponseBody().write((text + "\n").getBytes(UTF_8));
        }
    }
}
