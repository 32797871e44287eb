package dev.stoker.backup.cut;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import dev.stoker.engine.Message;
import dev.stoker.engine.kind.Kind;
import dev.stoker.engine.kind.KindReading;
import dev.stoker.engine.kind.Kinds;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.Topic;
import dev.stoker.events.UnreadableRecordException;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ManifestText;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A request made fit for another place in the submit topic. One without an id is given its old place as its id, by which
 * its sender knows it and from which a generated name comes. It is keyed by its object, so that it stays in order with
 * later requests. One that cannot be read moves too, and gc refuses it as it would have.
 *
 * @param receiptKey where gc keeps the proof of having decided it
 */
record MovedRequest(Entry entry, String receiptKey) {
    private static final ManifestReader MANIFESTS = new ManifestReader(ReaderSettings.DEFAULT);
    private static final List<Kind<?, ?>> KINDS = Kinds.registered();
    private static final int MAX_KEY_LENGTH = 1024;
    private static final Set<String> MANIFEST_KEYS = Set.of("apiVersion", "kind", "application_details");

    /** Leaves room for the key. gc takes no request of half this size. */
    private static final int MAX_BYTES = Topic.MAX_RECORD_BYTES - 4096;

    /** Empty for what is no request: a tombstone, a report or a message on the rekeyed topic, or a record that no topic would take. */
    static Optional<MovedRequest> of(Entry entry, String place) {
        byte[] value = entry.value();
        if (value == null) {
            return Optional.empty();
        }
        String id = place;
        try {
            Envelope envelope = Envelope.of(ManifestText.decode(value));
            if (entry.topic() == StateTopic.REKEYED && (envelope.id() == null || envelope.isMessage())) {
                return Optional.empty();
            }
            id = Objects.requireNonNullElse(envelope.id(), place);
            value = envelope.withId(id);
        } catch (InvalidManifestException notText) {
            // It moves as it is.
        }
        if (value.length > MAX_BYTES) {
            return Optional.empty();
        }
        String key = subject(value, id)
                .map(ObjectKey::toString)
                .filter(text -> text.length() < MAX_KEY_LENGTH)
                .orElse(entry.key());
        return Optional.of(
                new MovedRequest(new Entry(StateTopic.SUBMIT, key, value, Entry.NO_TIMESTAMP), key + "/request/" + id));
    }

    private static Optional<ObjectKey> subject(byte[] value, String id) {
        try {
            Request request = RecordJson.read(value, Request.class).orElse(null);
            if (request instanceof SubmitRequested submit) {
                return Optional.of(subject(submit, id));
            }
            if (request instanceof Request.ActionRequested action) {
                return Optional.of(action.key());
            }
            return request instanceof Request.Addressed addressed
                    ? Optional.of(ObjectKey.of(addressed.key()))
                    : Optional.empty();
        } catch (InvalidManifestException e) {
            // The services' own settings may allow it.
            return Optional.ofNullable(e.namespace()).flatMap(namespace -> Optional.ofNullable(e.name())
                    .map(name -> new ObjectKey(ObjectKey.APPLICATIONS, namespace, name)));
        } catch (UnreadableRecordException | RuntimeException refused) {
            return Optional.empty();
        }
    }

    private static ObjectKey subject(SubmitRequested submit, String id) throws InvalidManifestException {
        ReadOptions options =
                new ReadOptions(submit.namespace(), submit.variables(), submit.idempotencyKey(), id, submit.upload());
        for (Kind<?, ?> kind : KINDS) {
            Optional<KindReading> reading = Kinds.read(kind, submit.manifest(), options, ReaderSettings.DEFAULT);
            if (reading.isPresent()) {
                return reading.get().manifest().key();
            }
        }
        ApplicationSpec spec = MANIFESTS.read(submit.manifest(), options).spec();
        return new ObjectKey(ObjectKey.APPLICATIONS, spec.namespace(), spec.name());
    }

    /**
     * The top level of a record, read as gc reads it. An id is spliced into the text, since a JSON tree would turn a
     * manifest's 3.10 into 3.1.
     *
     * @param idStart where the value of a blank {@code requestId} begins, or -1 if there is no such field
     */
    private record Envelope(
            String text,
            @Nullable String type,
            boolean bareManifest,
            @Nullable String id,
            int idStart,
            int idEnd) {

        static Envelope of(String text) {
            String type = null;
            String id = null;
            boolean manifestKeys = false;
            int start = -1;
            int end = -1;
            try (JsonParser parser = RecordJson.mapper().createParser(text)) {
                boolean object = parser.nextToken() == JsonToken.START_OBJECT;
                while (object && parser.nextToken() == JsonToken.FIELD_NAME) {
                    String field = parser.currentName();
                    parser.nextToken();
                    manifestKeys |= MANIFEST_KEYS.contains(field);
                    if (field.equals("type")) {
                        type = parser.getValueAsString();
                    } else if (field.equals("requestId")) {
                        start = (int) parser.currentTokenLocation().getCharOffset();
                        id = parser.getValueAsString();
                        end = (int) parser.currentLocation().getCharOffset();
                    }
                    parser.skipChildren();
                }
            } catch (IOException notJson) {
                // What was read so far counts.
            }
            boolean bare = type == null || (manifestKeys && !RecordJson.TYPES.containsKey(type));
            return new Envelope(text, type, bare, bare || id == null || id.isBlank() ? null : id, start, end);
        }

        /** Some messages between objects have a request id too. */
        boolean isMessage() {
            return Stream.of(Message.class.getPermittedSubclasses())
                    .anyMatch(message -> message.getSimpleName().equals(type));
        }

        byte[] withId(String place) {
            if (bareManifest) {
                return RecordJson.write(
                        new SubmitRequested(place, null, null, TextNode.valueOf(text), null, Map.of(), null, null));
            }
            StringBuilder json = new StringBuilder(text);
            if (id == null && idStart < 0) {
                json.insert(text.indexOf('{') + 1, "\"requestId\":\"" + place + "\",");
            } else if (id == null && idEnd > idStart) {
                json.replace(idStart, idEnd, "\"" + place + "\"");
            }
            return json.toString().getBytes(UTF_8);
        }
    }
}
