package dev.stoker.sandbox.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.sandbox.store.ApiException;
import dev.stoker.sandbox.store.Deletions;
import dev.stoker.sandbox.store.ObjectAddress;
import dev.stoker.sandbox.store.ObjectJson;
import dev.stoker.sandbox.store.ObjectUpdates;
import dev.stoker.sandbox.store.Patch;
import dev.stoker.sandbox.store.ResourceTypes;
import dev.stoker.sandbox.store.Storage;
import java.time.Clock;
import java.util.List;

/** What each HTTP method does to a collection, an object and a subresource. */
final class Verbs {
    private final Storage storage;
    private final ObjectUpdates writes;
    private final Deletions deletions;
    private final LongRunningRequests streams;
    private final Clock clock;

    Verbs(Storage storage, ObjectUpdates writes, Deletions deletions, LongRunningRequests streams, Clock clock) {
        this.storage = storage;
        this.writes = writes;
        this.deletions = deletions;
        this.streams = streams;
        this.clock = clock;
    }

    void answer(ResourceRequest call, JsonNode body) {
        String method = call.request().method().name();
        ObjectUpdates target = call.parameter("dryRun").isEmpty() ? writes : writes.dryRun();
        if (method.equals("GET") && call.flag("watch")) {
            streams.watch(call, object -> shown(call, object));
        } else if (call.key().name().isEmpty()) {
            onCollection(call, method, body, target);
        } else if (call.subresource().isEmpty() || call.subresource().equals("status")) {
            onObject(call, method, body, target);
        } else if (call.type().equals(ResourceTypes.PODS)) {
            onPod(call, method, body, target);
        } else {
            throw Router.unknown();
        }
    }

    private void onCollection(ResourceRequest call, String method, JsonNode body, ObjectUpdates target) {
        switch (method) {
            case "GET" -> call.reply(200, listed(call, storage.list(call.type(), call.selector())));
            case "POST" ->
                call.reply(201, target.create(call.type(), call.key().namespace(), ObjectJson.asObject(body)));
            case "DELETE" -> {
                List<ObjectNode> chosen = storage.list(call.type(), call.selector());
                ObjectNode options = deleteOptions(call, body);
                for (ObjectNode object : chosen) {
                    ObjectAddress key = new ObjectAddress(
                            call.type(), ObjectJson.meta(object, "namespace"), ObjectJson.meta(object, "name"));
                    storage.find(key).ifPresent(still -> deletions.delete(key, options));
                }
                call.reply(200, listed(call, chosen));
            }
            default -> throw notAllowed(method);
        }
    }

    private void onObject(ResourceRequest call, String method, JsonNode body, ObjectUpdates target) {
        ObjectAddress key = call.key();
        boolean status = !call.subresource().isEmpty();
        if (status && method.equals("DELETE")) {
            throw notAllowed(method);
        }
        ObjectNode result =
                switch (method) {
                    case "GET" -> storage.get(key);
                    case "PUT" -> target.replace(key, ObjectJson.asObject(body), status);
                    case "PATCH" -> target.patch(key, Patch.of(call.header("Content-Type")), body, status);
                    case "DELETE" -> deletions.delete(key, deleteOptions(call, body));
                    default -> throw notAllowed(method);
                };
        call.reply(200, shown(call, result));
    }

    private void onPod(ResourceRequest call, String method, JsonNode body, ObjectUpdates target) {
        switch (method + " " + call.subresource()) {
            case "GET log" -> streams.log(call);
            case "POST binding" -> {
                target.bind(call.key(), body);
                call.reply(201, success());
            }
            case "POST eviction" -> {
                target.evict(call.key(), body);
                call.reply(201, success());
            }
            default -> throw notAllowed(call.subresource());
        }
    }

    private JsonNode shown(ResourceRequest call, ObjectNode object) {
        return call.wantsTable()
                ? KubectlTables.of(
                        call.type(), List.of(object), ObjectJson.meta(object, "resourceVersion"), clock.instant())
                : call.type().present(object);
    }

    private JsonNode listed(ResourceRequest call, List<ObjectNode> objects) {
        String version = Long.toString(storage.version());
        if (call.wantsTable()) {
            return KubectlTables.of(call.type(), objects, version, clock.instant());
        }
        ObjectNode list =
                ObjectJson.object(call.type().apiVersion(), call.type().kind() + "List");
        list.putObject("metadata").put("resourceVersion", version);
        ArrayNode items = list.putArray("items");
        objects.forEach(object -> items.add(call.type().present(object)));
        return list;
    }

    /** Clients send the options in the body or in the query. */
    private static ObjectNode deleteOptions(ResourceRequest call, JsonNode body) {
        ObjectNode options = ObjectJson.asObject(body);
        for (String name : List.of("gracePeriodSeconds", "propagationPolicy")) {
            if (!call.parameter(name).isEmpty()) {
                options.put(name, call.parameter(name));
            }
        }
        if (!call.parameter("dryRun").isEmpty()) {
            options.putArray("dryRun").add("All");
        }
        return options;
    }

    private static JsonNode success() {
        return ObjectJson.object("v1", "Status").put("status", "Success").put("code", 201);
    }

    private static ApiException notAllowed(String what) {
        return new ApiException(405, "MethodNotAllowed", "the sandbox does not support " + what + " here");
    }
}
