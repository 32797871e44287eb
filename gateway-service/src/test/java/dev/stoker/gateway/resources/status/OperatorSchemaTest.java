package dev.stoker.gateway.resources.status;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.Given;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OperatorSchemaTest {

    @ParameterizedTest
    @EnumSource(ApiGroup.class)
    void everyStatusFitsTheOperatorsOwnSchema(ApiGroup group) throws IOException {
        Path crd = Prerequisites.here().sample("samples/crds/" + group.name().toLowerCase(Locale.ROOT) + ".yaml");
        JsonNode schema = new YAMLMapper()
                .readTree(crd.toFile())
                .at("/spec/versions")
                .valueStream()
                .filter(version ->
                        version.get("name").asText().equals(group.names().version()))
                .findFirst()
                .orElseThrow()
                .at("/schema/openAPIV3Schema/properties/status");

        for (ObjectNode status : everyStatus(Given.object(group).get())) {
            assertFits(status.without("stoker"), schema, "status");
        }
    }

    private static List<ObjectNode> everyStatus(SparkObject object) {
        List<ObjectNode> all = new ArrayList<>();
        for (State state : State.values()) {
            all.add(ResourceStatus.of(object, Given.application(state).get(), "a notice"));
            for (Reason reason : Reason.values()) {
                Given.Application application = Given.application(state)
                        .after(reason)
                        .because(reason)
                        .running(1, Map.of("exec-1", ExecutorCounts.Phase.RUNNING));
                all.add(ResourceStatus.of(object, application.get(), ""));
            }
        }
        for (TerminalStatus.Type kind : TerminalStatus.Type.values()) {
            all.add(ResourceStatus.ended(object, new TerminalStatus(kind, "why", Given.NOW)));
        }
        all.add(ResourceStatus.inherited(object, "pod", true, "why", Given.NOW));
        all.add(ResourceStatus.inherited(object, "pod", false, "why", Given.NOW));
        return all;
    }

    private static void assertFits(JsonNode value, JsonNode schema, String path) {
        String type = value.isObject() ? "object" : value.isIntegralNumber() ? "integer" : "string";
        assertThat(schema.path("type").asText()).as(path).isEqualTo(type);
        if (schema.has("enum")) {
            assertThat(schema.get("enum")).as(path).contains(value);
        }
        schema.path("required").forEach(field -> assertThat(value.has(field.asText()))
                .as(path + "." + field)
                .isTrue());
        value.forEachEntry((name, field) -> assertFits(
                field,
                schema.has("properties") ? schema.get("properties").path(name) : schema.path("additionalProperties"),
                path + "." + name));
    }
}
