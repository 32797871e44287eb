package dev.stoker.sandbox.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.sandbox.store.ApiException;
import dev.stoker.sandbox.store.ObjectAddress;
import dev.stoker.sandbox.store.ResourceType;
import dev.stoker.sandbox.store.ResourceTypes;
import dev.stoker.sandbox.store.Selector;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * A request about objects.
 *
 * @param key its name is empty for a collection, and its namespace for all namespaces
 * @param subresource empty for the object itself
 */
record ResourceRequest(HttpServerRequest request, ObjectAddress key, String subresource) {

    /** Reads what follows the group and version: {@code [namespaces/NS/]PLURAL[/NAME[/SUBRESOURCE]]}. */
    static Optional<ResourceRequest> of(
            HttpServerRequest request, ResourceTypes resourceTypes, String group, String version, List<String> path) {
        boolean scoped = path.size() > 2 && path.get(0).equals("namespaces");
        List<String> rest = scoped ? path.subList(2, path.size()) : path;
        return resourceTypes
                .find(group, version, rest.get(0))
                .filter(type -> rest.size() <= 3 && (type.namespaced() || !scoped))
                .map(type -> new ResourceRequest(
                        request,
                        new ObjectAddress(type, scoped ? path.get(1) : "", rest.size() > 1 ? rest.get(1) : ""),
                        rest.size() > 2 ? rest.get(2) : ""));
    }

    static void reply(HttpServerRequest request, int code, JsonNode body) {
        if (!request.response().closed() && !request.response().headWritten()) {
            request.response()
                    .setStatusCode(code)
                    .putHeader("Content-Type", "application/json")
                    .end(body.toString());
        }
    }

    ResourceType type() {
        return key.type();
    }

    Selector selector() {
        String byName = key.name().isEmpty() ? "" : ",metadata.name=" + key.name();
        return Selector.of(key.namespace(), parameter("labelSelector"), parameter("fieldSelector") + byName);
    }

    String parameter(String name) {
        return request.getParam(name, "");
    }

    boolean flag(String name) {
        return Set.of("true", "True", "1").contains(parameter(name));
    }

    /** 0 where it is absent. */
    long number(String name) {
        try {
            return parameter(name).isEmpty() ? 0 : Long.parseLong(parameter(name));
        } catch (NumberFormatException e) {
            throw ApiException.badRequest(name + " must be a number");
        }
    }

    String header(String name) {
        return Objects.requireNonNullElse(request.getHeader(name), "");
    }

    /** Whether it comes from {@code kubectl get}, which leaves the columns to the server. */
    boolean wantsTable() {
        return header("Accept").contains("as=Table");
    }

    void reply(int code, JsonNode body) {
        reply(request, code, body);
    }
}
