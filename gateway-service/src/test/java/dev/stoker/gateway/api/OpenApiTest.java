package dev.stoker.gateway.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.engine.kind.Kind;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.DriverOrder.UnknownDriver;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ObjectEvent;
import dev.stoker.events.ObjectStatus;
import dev.stoker.events.Preemption;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.QueueStatus;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.events.State;
import dev.stoker.gateway.ServedKinds;
import dev.stoker.gateway.problem.Problem;
import dev.stoker.gateway.readmodel.Transition;
import dev.stoker.gateway.testing.GatewayFixture;
import dev.stoker.gateway.watsonx.AnalyticsEngineResource;
import dev.stoker.gateway.watsonx.WatsonxResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The routes are described apart from the code, and these tests keep the two alike. */
@QuarkusTest
class OpenApiTest extends GatewayFixture {

    private JsonNode served() {
        return admin.get("/q/openapi?format=json").json(200);
    }

    @Test
    void itDescribesEveryRouteAndNoOther() {
        List<String> routes = new ArrayList<>(List.of(
                "get /api/v1/watch",
                "get /api/v1/transitions",
                "post /api/v1/applications/{namespace}/{name}/rerun",
                "get /api/v1/watch/reminders",
                "get /api/v1/watch/schedules",
                "get /api/v1/watch/queues",
                "get /api/v1/applications/{namespace}/{name}/logs"));
        for (KindNames kind : ServedKinds.ALL) {
            String all = " /api/v1/" + kind.route();
            String one = all + "/{namespace}/{name}";
            routes.addAll(List.of(
                    "get" + all, "post" + all, "put" + all, "get" + one, "delete" + one, "get" + one + "/events"));
            kind.actions().forEach(action -> routes.add("post" + one + "/" + action));
        }
        for (Class<?> resource :
                List.of(ApplicationResource.class, WatsonxResource.class, AnalyticsEngineResource.class)) {
            for (Method method : resource.getDeclaredMethods()) {
                Path own = method.getAnnotation(Path.class);
                String path = resource.getAnnotation(Path.class).value() + (own == null ? "" : own.value());
                Arrays.stream(method.getAnnotations())
                        .map(annotation -> annotation.annotationType().getAnnotation(HttpMethod.class))
                        .filter(Objects::nonNull)
                        .forEach(verb -> routes.add(
                                verb.value().toLowerCase(Locale.ROOT) + " " + path.replaceAll(":[^}]*", "")));
            }
        }

        List<String> described = new ArrayList<>();
        served().get("paths").properties().forEach(path -> path.getValue().properties().stream()
                .filter(operation -> operation.getValue().has("responses"))
                .forEach(operation -> described.add(operation.getKey() + " " + path.getKey())));

        assertThat(described).containsExactlyInAnyOrderElementsOf(routes);
    }

    @Test
    void eachActionHasTheParametersOfItsKind() {
        JsonNode paths = served().get("paths");

        for (Kind<?, ?> kind : ServedKinds.REGISTERED) {
            for (String action : kind.names().actions()) {
                JsonNode operation = paths.get("/api/v1/" + kind.names().route() + "/{namespace}/{name}/" + action);
                assertThat(operation.at("/post/parameters").findValuesAsText("name"))
                        .as(action)
                        .containsExactlyInAnyOrderElementsOf(kind.parameters(action));
            }
        }
    }

    @Test
    void itsSchemasHaveTheRecordsFields() {
        JsonNode schemas = served().at("/components/schemas");

        for (Class<?> type : List.of(
                ApplicationStatus.class,
                ApplicationStatus.Attempt.class,
                ApplicationStatus.Driver.class,
                ExecutorCounts.class,
                ApplicationEvent.class,
                ObjectStatus.class,
                ScheduleStatus.class,
                QueueStatus.class,
                QueuePlace.class,
                ObjectEvent.class,
                Transition.class,
                Preemption.class,
                UnknownDriver.class,
                Problem.class,
                DryRun.class)) {
            assertThat(schemas.at("/" + type.getSimpleName() + "/properties").fieldNames())
                    .toIterable()
                    .containsExactlyInAnyOrderElementsOf(Arrays.stream(type.getRecordComponents())
                            .map(RecordComponent::getName)
                            .toList());
        }
        assertThat(schemas.at("/State/enum")).isEqualTo(RecordJson.mapper().valueToTree(State.values()));
        assertThat(schemas.at("/Reason/enum")).isEqualTo(RecordJson.mapper().valueToTree(Reason.values()));
    }

    @Test
    void generatedSchemasKeepWhatTheFileAddsAndEveryReferenceResolves() {
        JsonNode served = served();
        JsonNode status = served.at("/components/schemas/ApplicationStatus");

        assertThat(served.at("/info/description").asText()).startsWith("Runs Apache Spark");
        assertThat(status.at("/properties/attempts/maxItems").asInt()).isEqualTo(20);
        assertThat(status.at("/properties/attempts/items/$ref").asText()).endsWith("/Attempt");
        assertThat(status.at("/examples/0/name").asText()).isEqualTo("pi");
        assertThat(served.at("/components/schemas/Format/enum")).hasToString("[\"kubeflow\",\"apache\",\"watsonx\"]");
        assertThat(served.at("/components/schemas/JsonNode")).hasToString("{\"type\":\"object\"}");
        assertThat(served.at("/components/schemas/DryRun/properties/spec/type").asText())
                .isEqualTo("object");
        assertThat(served.findValuesAsText("$ref"))
                .noneMatch(ref -> served.at(ref.substring(1)).isMissingNode());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/requestBodies/Manifest/content/application~1json/examples/kubeflow",
                "/requestBodies/Manifest/content/application~1json/examples/apache",
                "/examples/Watsonx"
            })
    void itsExamplesAreAccepted(String pointer) {
        String example = served().at("/components" + pointer + "/value").toString();

        assertThat(admin.send("POST", APPLICATIONS + "?dryRun", example)
                        .json(200)
                        .get("warnings"))
                .isEmpty();
    }
}
