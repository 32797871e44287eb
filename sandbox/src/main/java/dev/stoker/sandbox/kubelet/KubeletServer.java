package dev.stoker.sandbox.kubelet;

import dev.stoker.sandbox.https.Certificate;
import dev.stoker.sandbox.https.HttpsServer;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The port from which an API server fetches logs. It serves nothing else. */
public final class KubeletServer implements AutoCloseable {
    private static final Pattern LOG_PATH = Pattern.compile("/containerLogs/([^/]+)/([^/]+)/([^/]+)");

    private final HttpsServer server;

    private KubeletServer(HttpsServer server) {
        this.server = server;
    }

    public static KubeletServer start(LogSource logs) {
        return new KubeletServer(new HttpsServer(
                Certificate.generate(Instant.now()), 0, vertx -> request -> answer(vertx, logs, request)));
    }

    public int port() {
        return server.port();
    }

    @Override
    public void close() {
        server.close();
    }

    private static void answer(Vertx vertx, LogSource logs, HttpServerRequest request) {
        Matcher path = LOG_PATH.matcher(request.path());
        if (!path.matches()) {
            request.response().setStatusCode(404).end("The sandbox's node serves only logs.");
            return;
        }
        String container = "container \"" + path.group(3) + "\" in pod \"" + path.group(2) + "\"";
        Optional<ContainerLog> log = logs.find(path.group(1), path.group(2), path.group(3));
        try {
            if (log.isPresent()) {
                LogStream.start(vertx, log.get(), request);
            } else {
                request.response().setStatusCode(400).end(container + " is waiting to start: ContainerCreating");
            }
        } catch (NumberFormatException e) {
            request.response().setStatusCode(400).end("tailLines and limitBytes must be numbers");
        } catch (IOException e) {
            request.response().setStatusCode(400).end("the log of " + container + " is not available");
        }
    }
}
