package dev.stoker.gateway.watch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.events.RecordJson;
import java.io.ByteArrayOutputStream;
import org.jspecify.annotations.Nullable;

/** Server-sent events that go out in one write. Compact JSON has no line break, so its data is one line. */
final class ServerSentEvents {

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    /** Without data, a browser takes the id and fires nothing. */
    void event(String name, String id, @Nullable Object data) {
        text("event: " + name + "\nid: " + id + "\n");
        if (data != null) {
            text("data: ");
            bytes.writeBytes(RecordJson.write(data));
            text("\n");
        }
        text("\n");
    }

    void heartbeat(String id) {
        text(": heartbeat\nid: " + id + "\n\n");
    }

    int size() {
        return bytes.size();
    }

    byte[] bytes() {
        return bytes.toByteArray();
    }

    private void text(String text) {
        bytes.writeBytes(text.getBytes(UTF_8));
    }
}
