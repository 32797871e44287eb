package dev.stoker.gateway.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.gateway.http.IgnoredParameters;
import dev.stoker.gateway.http.QueryParameters;
import dev.stoker.gateway.http.RequestWarnings;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Warns of each query parameter that {@code http-api.yaml} does not give the request's route. */
@Singleton
class ParameterCheck {

    /** After the request filter, and before any route. */
    private static final int ORDER = -900;

    private record Operation(String method, Pattern path, Set<String> parameters) {}

    private final List<Operation> operations = operations(OpenApiReader.description());

    void install(@Observes Router router) {
        router.route().order(ORDER).handler(context -> {
            if (context.request().query() != null) {
                check(context);
            }
            context.next();
        });
    }

    private void check(RoutingContext context) {
        HttpServerRequest request = context.request();
        HttpMethod method = request.method().equals(HttpMethod.HEAD) ? HttpMethod.GET : request.method();
        for (Operation operation : operations) {
            if (operation.method().equalsIgnoreCase(method.name())
                    && operation.path().matcher(context.normalizedPath()).matches()) {
                Set<String> known = new HashSet<>(operation.parameters());
                if (!method.equals(HttpMethod.GET)) {
                    // Only those in use: three names that are nearly alike would leave a slip without its hint.
                    String query = request.query().toLowerCase(Locale.ROOT);
                    QueryParameters.DRY_RUN.stream()
                            .filter(spelling -> query.contains(spelling.toLowerCase(Locale.ROOT)))
                            .forEach(known::add);
                }
                RequestWarnings.tell(context, IgnoredParameters.of(known, request));
                return;
            }
        }
    }

    private static List<Operation> operations(JsonNode api) {
        List<Operation> operations = new ArrayList<>();
        for (Map.Entry<String, JsonNode> path : api.path("paths").properties()) {
            Pattern pattern = Pattern.compile(path.getKey().replaceAll("\\{\\w+}", "[^/]+") + "/?");
            path.getValue().forEachEntry((method, operation) -> {
                if (operation.has("responses")) {
                    operations.add(new Operation(method, pattern, queryNames(api, path.getValue(), operation)));
                }
            });
        }
        return List.copyOf(operations);
    }

    /** A parameter with {@code x-prefix} stands for all names that start so. */
    private static Set<String> queryNames(JsonNode api, JsonNode path, JsonNode operation) {
        return Stream.of(path, operation)
                .flatMap(holder -> holder.path("parameters").valueStream())
                .map(given ->
                        given.has("$ref") ? api.at(given.get("$ref").asText().substring(1)) : given)
                .filter(parameter -> parameter.path("in").asText().equals("query"))
                .map(parameter -> parameter.has("x-prefix")
                        ? parameter.get("x-prefix").asText() + "*"
                        : parameter.path("name").asText())
                .collect(Collectors.toUnmodifiableSet());
    }
}
