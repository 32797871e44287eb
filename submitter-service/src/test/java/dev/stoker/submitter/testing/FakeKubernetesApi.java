package dev.stoker.submitter.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.submitter.cluster.ApiReply;
import dev.stoker.submitter.cluster.KubernetesApi;
import dev.stoker.submitter.cluster.ObjectRef;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** An API server in memory, without a garbage collector. A pod with a node stays terminating until it is forced. */
public final class FakeKubernetesApi implements KubernetesApi {
    public static final Instant DEADLINE = Instant.parse("2030-01-01T00:00:30Z");

    /** Stands between caller and server, and may refuse a call, drop its reply or act in between. */
    public interface Interceptor {
        ApiReply handle(String call, Supplier<ApiReply> server);
    }

    public final Map<ObjectRef, ObjectNode> objects = new ConcurrentHashMap<>();
    public final List<String> calls = new CopyOnWriteArrayList<>();
    public volatile Interceptor interceptor = (call, server) -> server.get();
    private final AtomicInteger uids = new AtomicInteger();

    public ObjectNode pod(String name) {
        return objects.get(ObjectRef.pod("team", name));
    }

    public List<ObjectNode> all(String kind) {
        return objects.values().stream()
                .filter(object -> object.path("kind").asText().equals(kind))
                .toList();
    }

    /** Stores an object without a call. */
    public ObjectNode put(JsonNode object) {
        ObjectNode stored = object.deepCopy();
        stored.withObjectProperty("metadata").put("uid", "object-" + uids.incrementAndGet());
        objects.put(ObjectRef.of(stored), stored);
        return stored;
    }

    @Override
    public ApiReply create(JsonNode object) {
        ObjectRef ref = ObjectRef.of(object);
        return call(
                "create " + ref.kind(),
                () -> objects.containsKey(ref) ? ApiReply.of(409, "already exists") : new ApiReply(201, put(object)));
    }

    @Override
    public ApiReply get(ObjectRef ref) {
        return call("get " + ref.kind(), () -> find(ref));
    }

    @Override
    public ApiReply patch(ObjectRef ref, JsonNode patch) {
        return call("patch " + ref.kind(), () -> {
            objects.get(ref).withObjectProperty("metadata").setAll((ObjectNode) patch.get("metadata"));
            return find(ref);
        });
    }

    @Override
    public ApiReply delete(ObjectRef ref, String uid, boolean force) {
        return call("delete " + ref.kind(), () -> {
            ApiReply found = find(ref);
            if (found.isOk() && !found.body().at("/metadata/uid").asText().equals(uid)) {
                return ApiReply.of(409, "Precondition failed");
            }
            if (!force && found.body().path("spec").has("nodeName")) {
                objects.get(ref)
                        .withObjectProperty("metadata")
                        .put("deletionTimestamp", DEADLINE.toString())
                        .put("deletionGracePeriodSeconds", 30);
            } else {
                objects.remove(ref);
            }
            return found;
        });
    }

    @Override
    public ApiReply listPods(String namespace, Map<String, String> labels) {
        return call("list Pod", () -> {
            ObjectNode list = JsonNodeFactory.instance.objectNode();
            all("Pod").stream()
                    .filter(pod -> labels.entrySet().stream().allMatch(label -> pod.at("/metadata/labels")
                            .path(label.getKey())
                            .asText()
                            .equals(label.getValue())))
                    .forEach(list.putArray("items")::add);
            return new ApiReply(200, list);
        });
    }

    private ApiReply find(ObjectRef ref) {
        ObjectNode object = objects.get(ref);
        return object == null ? ApiReply.of(404, "not found") : new ApiReply(200, object.deepCopy());
    }

    private ApiReply call(String call, Supplier<ApiReply> server) {
        calls.add(call);
        return interceptor.handle(call, server);
    }
}
