package dev.stoker.cli.api;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.DriverOrder.UnknownDriver;
import dev.stoker.events.ObjectEvent;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.RecordJson;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.spec.Fault;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Reads the gateway's JSON. Commands keep the trees too, so that {@code -o json} shows fields that are newer than they. */
public final class GatewayJson {
    private GatewayJson() {}

    public static ApplicationStatus status(JsonNode document) {
        return read(document, ApplicationStatus.class);
    }

    public static List<ApplicationStatus> statuses(JsonNode list) {
        return items(list, ApplicationStatus.class);
    }

    public static ObjectStatus object(JsonNode document) {
        return read(document, ObjectStatus.class);
    }

    /** @param status the field of that name in a schedule's document, or in a dry run */
    public static ScheduleStatus schedule(JsonNode status) {
        return read(status, ScheduleStatus.class);
    }

    /** @param status the field of that name in a queue's document, or in a dry run */
    public static QueueStatus queue(JsonNode status) {
        return read(status, QueueStatus.class);
    }

    public static List<ObjectEvent> objectEvents(JsonNode list) {
        return items(list, ObjectEvent.class);
    }

    public static List<ApplicationEvent> events(JsonNode list) {
        return items(list, ApplicationEvent.class);
    }

    public static List<UnknownDriver> unknownDrivers(JsonNode list) {
        return items(list, UnknownDriver.class);
    }

    public static StateChange transition(JsonNode document) {
        return read(document, StateChange.class);
    }

    public static UsageAnswer usage(JsonNode report) {
        return read(report, UsageAnswer.class);
    }

    private static <T> List<T> items(JsonNode list, Class<T> type) {
        return list.path("items").valueStream().map(item -> read(item, type)).toList();
    }

    static ApplicationKey key(JsonNode document) {
        return new ApplicationKey(
                document.path("namespace").asText(), document.path("name").asText());
    }

    static List<Fault> faults(JsonNode list) {
        return list.valueStream()
                .map(fault -> new Fault(
                        fault.path("field").asText(),
                        fault.path("message").asText(),
                        fault.path("line").isInt() ? fault.path("line").intValue() : null))
                .toList();
    }

    /** The warnings of an answer or a problem. An older server gives only their text. */
    static List<Fault> warnings(JsonNode document) {
        return document.has("warningDetails")
                ? faults(document.path("warningDetails"))
                : document.path("warnings")
                        .valueStream()
                        .map(text -> new Fault("", text.asText(), null))
                        .toList();
    }

    /** Empty unless the bytes are a JSON object. */
    static Optional<JsonNode> parse(byte[] bytes) {
        try {
            return Optional.of(RecordJson.mapper().readTree(bytes)).filter(JsonNode::isObject);
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    static JsonNode empty() {
        return RecordJson.mapper().createObjectNode();
    }

    private static <T> T read(JsonNode document, Class<T> type) {
        try {
            return RecordJson.mapper().treeToValue(document, type);
        } catch (JsonProcessingException e) {
            throw new CommandException(
                    Exit.UNAVAILABLE,
                    "The server's answer is not one that this stoker can read. Use the release that the server runs.");
        }
    }
}
