package dev.stoker.sandbox.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.sandbox.store.ObjectJson;
import dev.stoker.sandbox.store.ResourceType;
import dev.stoker.sandbox.store.ResourceType.Column;
import dev.stoker.sandbox.store.ResourceTypes;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.stream.Stream;

/** The tables that {@code kubectl get} prints. A column's path is a chain of fields, without filters. */
final class KubectlTables {
    private static final Column NAME = new Column("Name", "string", ".metadata.name", 0);
    private static final Column POD_STATE = new Column("Status", "string", ".status.phase", 0);

    private KubectlTables() {}

    static JsonNode of(ResourceType type, List<ObjectNode> objects, String version, Instant now) {
        Stream<Column> first = type.equals(ResourceTypes.PODS) ? Stream.of(NAME, POD_STATE) : Stream.of(NAME);
        List<Column> columns = Stream.concat(first, type.columns().stream()).toList();
        ObjectNode table = ObjectJson.object("meta.k8s.io/v1", "Table");
        table.putObject("metadata").put("resourceVersion", version);
        ArrayNode definitions = table.putArray("columnDefinitions");
        columns.forEach(column -> definitions
                .addObject()
                .put("name", column.name())
                .put("type", column.type())
                .put("format", column.equals(NAME) ? "name" : "")
                .put("description", "")
                .put("priority", column.priority()));
        ArrayNode rows = table.putArray("rows");
        for (ObjectNode object : objects) {
            ObjectNode row = rows.addObject().set("object", type.present(object));
            ArrayNode cells = row.putArray("cells");
            columns.forEach(column -> cells.add(
                    type.equals(ResourceTypes.PODS) && column.equals(POD_STATE)
                            ? podState(object)
                            : cell(column, object, now)));
        }
        return table;
    }

    private static String cell(Column column, JsonNode object, Instant now) {
        String value = column.jsonPath().startsWith(".")
                ? object.at(column.jsonPath().replace('.', '/')).asText("")
                : "";
        return column.type().equals("date") && !value.isEmpty() ? age(value, now) : value;
    }

    private static String podState(JsonNode pod) {
        if (!ObjectJson.meta(pod, "deletionTimestamp").isEmpty()) {
            return "Terminating";
        }
        JsonNode status = pod.path("status");
        JsonNode reason = status.path("containerStatuses").findPath("reason");
        return status.path("reason").asText(reason.asText(status.path("phase").asText()));
    }

    private static String age(String time, Instant now) {
        try {
            Duration age = Duration.between(Instant.parse(time), now);
            if (age.toMinutes() < 2) {
                return Math.max(0, age.toSeconds()) + "s";
            }
            if (age.toHours() < 3) {
                return age.toMinutes() + "m";
            }
            return age.toDays() < 2 ? age.toHours() + "h" : age.toDays() + "d";
        } catch (DateTimeParseException e) {
            return "<invalid>";
        }
    }
}
