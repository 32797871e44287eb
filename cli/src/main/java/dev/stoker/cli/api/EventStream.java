package dev.stoker.cli.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Reads server-sent events. */
final class EventStream implements Closeable {
    private final BufferedReader lines;

    EventStream(InputStream bytes) {
        lines = new BufferedReader(new InputStreamReader(bytes, UTF_8));
    }

    /** The next whole event; one that the connection's end cuts short is never returned. */
    Event next() throws IOException {
        String id = null;
        String name = "message";
        StringJoiner data = new StringJoiner("\n");
        for (String line; (line = lines.readLine()) != null; ) {
            if (line.isEmpty()) {
                return new Event(id, name, data.toString());
            }
            String[] field = line.split(": ?", 2);
            String value = field.length == 2 ? field[1] : "";
            switch (field[0]) {
                case "id" -> id = value;
                case "event" -> name = value;
                case "data" -> data.add(value);
                default -> {}
            }
        }
        throw new EOFException();
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }

    /** A comment that only keeps the connection alive is an event without data. */
    record Event(@Nullable String id, String name, String data) {}
}
