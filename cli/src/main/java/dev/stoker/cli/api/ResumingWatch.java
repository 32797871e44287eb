package dev.stoker.cli.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.events.ApplicationKey;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The changes of some objects. A lost connection is resumed where it broke, for about ten minutes. */
public final class ResumingWatch implements AutoCloseable {
    /** Each round has the transport's own half minute of retries. */
    private static final int ROUNDS = 20;

    private final Transport transport;
    private final List<String> route;
    private final Selection selection;
    private final Consumer<String> notes;
    private @Nullable String position;
    private EventStream events;

    ResumingWatch(
            Transport transport,
            List<String> route,
            Selection selection,
            @Nullable String since,
            Consumer<String> notes) {
        this.transport = transport;
        this.route = route;
        this.selection = selection;
        this.notes = notes;
        this.position = since;
        this.events = open();
    }

    /** Blocks until something happens. */
    public Change next() {
        ClientBackoff backoff = transport.backoff();
        while (true) {
            try {
                EventStream.Event event = events.next();
                backoff = transport.backoff();
                position = event.id() == null ? position : event.id();
                Change change = change(event);
                if (change != null) {
                    return change;
                }
            } catch (IOException e) {
                close();
                if (!backoff.pauseWithin(Duration.ofMinutes(1))) {
                    throw new CommandException(
                            Exit.UNAVAILABLE,
                            "The server ends every watch at once. A proxy on the way must let server-sent events pass.");
                }
                events = reopen();
            }
        }
    }

    /** The id of the last event, after which another run can go on. */
    public @Nullable String position() {
        return position;
    }

    @Override
    public void close() {
        try {
            events.close();
        } catch (IOException e) {
            // The connection is of no more use either way.
        }
    }

    private EventStream reopen() {
        for (int round = 1; ; round++) {
            try {
                return open();
            } catch (CommandException e) {
                if (e.exit() != Exit.UNAVAILABLE || round == ROUNDS) {
                    throw e;
                }
                if (round == 1) {
                    notes.accept("The server is out of reach; applications run on. Still trying.");
                }
            }
        }
    }

    private EventStream open() {
        return new EventStream(transport.open(selection
                .narrow(new ApiRequest("GET", route.toArray(String[]::new)))
                .header("Accept", "text/event-stream")
                .header("Last-Event-ID", position)));
    }

    private static @Nullable Change change(EventStream.Event event) {
        JsonNode document = GatewayJson.parse(event.data().getBytes(UTF_8)).orElseGet(GatewayJson::empty);
        Kind kind =
                switch (event.name()) {
                    case "status" -> Kind.STATUS;
                    case "transition" -> Kind.TRANSITION;
                    case "removed" -> Kind.REMOVED;
                    case "left" -> Kind.LEFT;
                    case "reset" -> Kind.RESET;
                    case "synced" -> Kind.SYNCED;
                    default -> null;
                };
        return kind == null ? null : new Change(kind, document);
    }

    /** What a change says. */
    public enum Kind {
        /** The document is an object's status. */
        STATUS,
        /** The document is a change of state. It comes in place of the others, where that was asked for. */
        TRANSITION,
        /** The object no longer exists. */
        REMOVED,
        /** The object no longer matches the selection. */
        LEFT,
        /** All that match are about to be sent again. */
        RESET,
        /** All that had happened before has been sent. */
        SYNCED
    }

    /** One event of the stream. */
    public record Change(Kind kind, JsonNode document) {
        public ApplicationKey key() {
            return GatewayJson.key(document);
        }
    }
}
