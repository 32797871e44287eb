package dev.stoker.engine.intake;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.engine.Engine;
import dev.stoker.engine.Input;
import dev.stoker.engine.Message;
import dev.stoker.engine.StoreReader;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.events.UnreadableRecordException;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestText;
import dev.stoker.spec.document.Limits;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one record of an input topic. Names and texts are bounded here, since they become keys and are copied into other records. */
public final class Intake {
    /** Several times what the most executors with the longest names take. Reports end up in the status document. */
    private static final int MAX_REPORT_BYTES = 1024 * 1024;

    private static final int MAX_ID = 256;
    private static final int MAX_NAME = 253;
    private static final int MAX_USER = 1024;
    private static final int MAX_MESSAGE = 2000;
    private static final String NAME_RULE = "namespace and name must each have 1 to 253 characters and no slash";
    private static final String UNKNOWN_TYPE =
            "this release of gc does not read its type on this topic. Check the type or, during an upgrade, send it again once every gc is upgraded";
    private static final Set<String> MESSAGES = Stream.of(Message.class.getPermittedSubclasses())
            .map(Class::getSimpleName)
            .collect(Collectors.toUnmodifiableSet());

    private final Engine engine;
    private final Origin origin;
    private final Instant now;
    private @Nullable String givenId;

    private Intake(Engine engine, Origin origin, Instant now) {
        this.engine = engine;
        this.origin = origin;
        this.now = now;
    }

    /** The submit topic holds requests and bare manifests, the rekeyed topic anything, and the others reports. */
    public static Parsed read(Engine engine, Topic topic, byte[] value, Origin origin, Instant now) {
        Intake intake = new Intake(engine, origin, now);
        try {
            if (topic != Topic.SUBMIT && topic != Topic.REKEYED) {
                return intake.report(value);
            }
            RecordHead head = RecordHead.of(value);
            if (topic == Topic.REKEYED && head.type() != null && MESSAGES.contains(head.type())) {
                Message message = Objects.requireNonNull(StoreReader.parse(value, Message.class));
                return new Parsed.Accepted(message, message);
            }
            return topic == Topic.SUBMIT || head.isRequest() ? intake.request(value, head) : intake.report(value);
        } catch (UnreadableRecordException e) {
            return intake.unreadable(e);
        } catch (InvalidManifestException e) {
            return intake.invalid(e);
        }
    }

    private Parsed report(byte[] value) throws UnreadableRecordException, InvalidManifestException {
        if (value.length > MAX_REPORT_BYTES) {
            throw new UnreadableRecordException("a report may have at most " + MAX_REPORT_BYTES + " bytes");
        }
        return accept(RecordJson.read(value, TopicRecord.class)
                .filter(record -> !(record instanceof Request))
                .orElseThrow(() -> new UnreadableRecordException(UNKNOWN_TYPE)));
    }

    private Parsed request(byte[] value, RecordHead head) throws UnreadableRecordException, InvalidManifestException {
        if (head.isBareManifest()) {
            Limits.checkSize(value.length);
            JsonNode text = TextNode.valueOf(ManifestText.decode(value));
            return accept(new SubmitRequested(origin.requestId(), null, null, text, null, Map.of(), null, null));
        }
        if (head.requestId() != null && !head.requestId().isBlank()) {
            if (head.requestId().length() > MAX_ID) {
                throw new UnreadableRecordException("requestId is longer than " + MAX_ID + " characters");
            }
            givenId = head.requestId();
        }
        Request sent =
                RecordJson.read(value, Request.class).orElseThrow(() -> new UnreadableRecordException(UNKNOWN_TYPE));
        ResourceRef resource = sent.resource();
        if ((sent.user() != null && sent.user().length() > MAX_USER)
                || (resource != null && !(isName(resource.uid()) && isName(resource.group())))) {
            throw new UnreadableRecordException(NAME_RULE + ", and user and resource must be as short");
        }
        ObjectNode json = RecordJson.mapper().valueToTree(sent);
        json.put("requestId", givenId == null ? origin.requestId() : givenId);
        if (sent instanceof SubmitRequested && head.manifestText() != null) {
            json.put("manifest", head.manifestText());
        }
        return accept(RecordJson.mapper().convertValue(json, Request.class));
    }

    private Parsed accept(TopicRecord record) throws UnreadableRecordException, InvalidManifestException {
        Input input = engine.read(record);
        if (input == null) {
            throw new UnreadableRecordException(UNKNOWN_TYPE);
        }
        if (!isName(input.key().namespace()) || !isName(input.key().name())) {
            throw new UnreadableRecordException(NAME_RULE);
        }
        return new Parsed.Accepted(input, record);
    }

    private Parsed unreadable(UnreadableRecordException e) {
        String message = clip(String.valueOf(e.getMessage()));
        return new Parsed.Refused(
                givenId == null ? null : answer(null, null, message, List.of(new Fault("", message, null))), message);
    }

    /** A sender who gave no id cannot look for an answer, and gets a dead letter too. */
    private Parsed invalid(InvalidManifestException e) {
        String message = clip(String.valueOf(e.getMessage()));
        List<Fault> faults = e.faults().stream()
                .map(fault -> new Fault(clip(fault.field()), clip(fault.message()), fault.line()))
                .toList();
        boolean named = isName(e.namespace()) && isName(e.name());
        return new Parsed.Refused(
                answer(named ? e.namespace() : null, named ? e.name() : null, message, faults)
                        .withWarnings(e.warnings()),
                givenId == null ? message : null);
    }

    private RequestAnswered answer(
            @Nullable String namespace, @Nullable String name, String message, List<Fault> faults) {
        String id = givenId == null ? origin.toString() : givenId;
        return new RequestAnswered(id, namespace, name, now, Result.INVALID, message, faults, List.of(), null);
    }

    private static boolean isName(@Nullable String name) {
        return name != null && !name.isEmpty() && name.length() <= MAX_NAME && name.indexOf('/') < 0;
    }

    private static String clip(String text) {
        return text.length() <= MAX_MESSAGE ? text : text.substring(0, MAX_MESSAGE - 1) + "…";
    }
}
