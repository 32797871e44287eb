package dev.stoker.gc.intake;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request;
import dev.stoker.events.Request.DeleteRequested;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.Request.RemoveUnknownDriversRequested;
import dev.stoker.events.Request.RestartRequested;
import dev.stoker.events.Request.ResumeRequested;
import dev.stoker.events.Request.StopRequested;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.Request.SuspendRequested;
import dev.stoker.events.Topic;
import dev.stoker.events.UnreadableRecordException;
import dev.stoker.gc.lifecycle.Input;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ManifestText;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.Reading;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads the submit topic, which holds requests and bare manifests from any producer. */
public final class RequestIntake {
    private static final int MAX_ID_LENGTH = 256;

    /** The spec and the manifest go into one record together, and must leave room for what redaction adds. */
    private static final int MAX_READING_BYTES = Topic.MAX_RECORD_BYTES / 2;

    private static final Map<Class<?>, Input.Verb> VERBS = Map.of(
            StopRequested.class, Input.Verb.STOP,
            RestartRequested.class, Input.Verb.RESTART,
            SuspendRequested.class, Input.Verb.SUSPEND,
            ResumeRequested.class, Input.Verb.RESUME,
            DeleteRequested.class, Input.Verb.DELETE);

    private final ManifestReader reader;
    private final Supplier<String> uids;

    public RequestIntake(ManifestReader reader, Supplier<String> uids) {
        this.reader = reader;
        this.uids = uids;
    }

    /** Whether a record on the rekeyed topic, which holds reports too, is for this reader. */
    public static boolean isRequest(byte[] value) {
        Envelope envelope = Envelope.of(value);
        Class<?> type = RecordJson.TYPES.get(Objects.requireNonNullElse(envelope.type(), ""));
        return type == null ? envelope.requestId() != null : Request.class.isAssignableFrom(type);
    }

    public Arrival read(byte[] value, Origin origin, Instant now) {
        Envelope envelope = Envelope.of(value);
        if (envelope.isBareManifest()) {
            return bare(value, new Refusals(null, origin, now));
        }
        String id = envelope.requestId() == null || envelope.requestId().isBlank() ? null : envelope.requestId();
        if (id != null && id.length() > MAX_ID_LENGTH) {
            return new Arrival.Refused(null, "requestId is longer than " + MAX_ID_LENGTH + " characters");
        }
        Refusals refusals = new Refusals(id, origin, now);
        Optional<Request> request;
        try {
            request = RecordJson.read(value, Request.class);
        } catch (UnreadableRecordException e) {
            return refusals.unreadable(String.valueOf(e.getMessage()));
        }
        if (request.isEmpty()) {
            return refusals.unreadable(Arrival.UNKNOWN_TYPE);
        }
        if (!Bounds.fit(request.get())) {
            return refusals.unreadable(
                    "namespace and name must each have 1 to 253 characters and no slash, and user and resource must be as short");
        }
        if (request.get() instanceof SubmitRequested submit) {
            JsonNode manifest =
                    envelope.manifestText() == null ? submit.manifest() : TextNode.valueOf(envelope.manifestText());
            return submit(submit, manifest, refusals);
        }
        return command((Request.Addressed) request.get(), refusals.requestId());
    }

    private Arrival bare(byte[] value, Refusals refusals) {
        String id = refusals.requestId();
        try {
            Reading reading = reader.read(value, new ReadOptions(null, Map.of(), null, id));
            JsonNode text = TextNode.valueOf(ManifestText.decode(value));
            return accepted(new SubmitRequested(id, null, null, text, null, Map.of(), null, null), reading, refusals);
        } catch (InvalidManifestException e) {
            return refusals.invalid(e);
        }
    }

    private Arrival submit(SubmitRequested sent, JsonNode manifest, Refusals refusals) {
        String id = refusals.requestId();
        try {
            Reading reading = reader.read(
                    manifest,
                    new ReadOptions(sent.namespace(), sent.variables(), sent.idempotencyKey(), id, sent.upload()));
            return accepted(
                    new SubmitRequested(
                            id,
                            sent.mode(),
                            sent.idempotencyKey(),
                            manifest,
                            sent.namespace(),
                            sent.variables(),
                            sent.user(),
                            sent.resource(),
                            sent.upload()),
                    reading,
                    refusals);
        } catch (InvalidManifestException e) {
            return refusals.invalid(e);
        }
    }

    private Arrival accepted(SubmitRequested request, Reading reading, Refusals refusals) {
        if (RecordJson.write(List.of(request, reading)).length > MAX_READING_BYTES) {
            Fault fault = new Fault(
                    "", "with its aliases and placeholders filled in, the manifest is too large to store", null);
            return refusals.invalid(new InvalidManifestException(
                    List.of(fault),
                    true,
                    reading.spec().namespace(),
                    reading.spec().name()));
        }
        Input.Sender sender = Origin.sender(refusals.requestId(), request);
        return new Arrival.Understood(
                new Input.Submit(sender, Objects.requireNonNullElse(request.mode(), Mode.CREATE), reading, uids.get()),
                request);
    }

    private static Arrival command(Request.Addressed request, String id) {
        Input.Sender sender = Origin.sender(id, request);
        ObjectNode json = RecordJson.mapper().valueToTree(request);
        Input input;
        if (request instanceof RemoveUnknownDriversRequested) {
            input = new Input.RemoveUnknown(sender, request.key());
        } else if (request instanceof Request.OrphanRequested) {
            input = new Input.Orphan(sender, request.key());
        } else if (request instanceof Request.LookupRequested) {
            input = new Input.LookUp(sender, request.key());
        } else {
            Input.Verb verb = Objects.requireNonNull(VERBS.get(request.getClass()));
            input = new Input.Command(
                    sender, request.key(), verb, json.path("force").asBoolean());
        }
        return new Arrival.Understood(
                input, RecordJson.mapper().convertValue(json.put("requestId", id), Request.class));
    }
}
