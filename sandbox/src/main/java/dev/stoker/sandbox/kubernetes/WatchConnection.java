package dev.stoker.sandbox.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.sandbox.store.ObjectJson;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Carries watch events to one client. One that falls far behind is cut off, and resumes from the last that it read. */
final class WatchConnection {
    private static final long MAX_UNSENT_CHARS = 64L * 1024 * 1024;

    private final Function<String, Future<Void>> write;
    private final Runnable close;
    private final List<Runnable> cleanups = new ArrayList<>();
    private long unsent;
    private boolean ended;

    private WatchConnection(Function<String, Future<Void>> write, Runnable close) {
        this.write = write;
        this.close = close;
    }

    static void open(ResourceRequest call, Consumer<WatchConnection> then) {
        if (call.header("Upgrade").equalsIgnoreCase("websocket")) {
            call.request().toWebSocket().onSuccess(socket -> {
                WatchConnection connection = new WatchConnection(socket::writeTextMessage, socket::close);
                socket.closeHandler(gone -> connection.cleanUp()).exceptionHandler(gone -> connection.end());
                then.accept(connection);
            });
        } else {
            HttpServerResponse response =
                    call.request().response().setChunked(true).putHeader("Content-Type", "application/json");
            WatchConnection connection = new WatchConnection(event -> response.write(event + "\n"), response::end);
            // Clients wait for the headers, which leave with the first write.
            response.closeHandler(gone -> connection.cleanUp()).write("");
            then.accept(connection);
        }
    }

    void send(String type, JsonNode object) {
        if (unsent > MAX_UNSENT_CHARS) {
            end();
        } else if (!ended) {
            String event =
                    ObjectJson.object().put("type", type).set("object", object).toString();
            int size = event.length();
            unsent += size;
            write.apply(event).onComplete(sent -> unsent -= size);
        }
    }

    void onEnd(Runnable cleanup) {
        if (ended) {
            cleanup.run();
        } else {
            cleanups.add(cleanup);
        }
    }

    void end() {
        if (!ended) {
            cleanUp();
            close.run();
        }
    }

    private void cleanUp() {
        ended = true;
        cleanups.forEach(Runnable::run);
        cleanups.clear();
    }
}
