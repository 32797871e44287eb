package dev.stoker.sandbox.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.zjsonpatch.JsonPatch;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The kinds of patch, by their content type. */
public enum Patch {
    JSON("application/json-patch+json"),
    MERGE("application/merge-patch+json"),
    STRATEGIC("application/strategic-merge-patch+json"),
    /** Server-side apply, as a strategic merge. Managers are not tracked, so a field that is left out stays. */
    APPLY("application/apply-patch+yaml");

    /** The lists that a strategic patch merges, each with the field that tells its items apart. */
    private static final Map<String, String> MERGE_KEYS = Map.of(
            "conditions", "type",
            "ownerReferences", "uid",
            "containers", "name",
            "initContainers", "name",
            "env", "name",
            "volumes", "name",
            "volumeMounts", "mountPath",
            "imagePullSecrets", "name",
            "ports", "port");

    private final String contentType;

    Patch(String contentType) {
        this.contentType = contentType;
    }

    public static Patch of(String contentType) {
        return Arrays.stream(values())
                .filter(patch -> contentType.startsWith(patch.contentType))
                .findFirst()
                .orElseThrow(() -> new ApiException(415, "UnsupportedMediaType", "unknown patch type " + contentType));
    }

    /** The patched object; the arguments stay as they are. */
    public ObjectNode apply(ObjectNode object, JsonNode patch) {
        return ObjectJson.asObject(this == JSON ? operations(object, patch) : merge(object.deepCopy(), patch));
    }

    private static JsonNode operations(ObjectNode object, JsonNode patch) {
        try {
            return JsonPatch.apply(patch, object.deepCopy());
        } catch (RuntimeException e) {
            throw ApiException.invalid("the patch cannot be applied: " + e.getMessage());
        }
    }

    private JsonNode merge(JsonNode target, JsonNode patch) {
        if (!patch.isObject()) {
            return patch.deepCopy();
        }
        boolean strategic = this != MERGE;
        ObjectNode result = target instanceof ObjectNode object && !(strategic && isDirective(patch, "replace"))
                ? object
                : ObjectJson.object();
        for (Map.Entry<String, JsonNode> field : patch.properties()) {
            String name = field.getKey();
            JsonNode value = field.getValue();
            String mergeKey = strategic ? MERGE_KEYS.get(name) : null;
            if (value.isNull() || (strategic && name.startsWith("$"))) {
                result.remove(name);
            } else if (mergeKey != null && result.get(name) instanceof ArrayNode items && allHave(value, mergeKey)) {
                value.forEach(item -> mergeItem(items, item, mergeKey));
            } else {
                result.set(name, merge(result.path(name), value));
            }
        }
        if (strategic && patch.has("$retainKeys")) {
            List<String> kept =
                    patch.get("$retainKeys").valueStream().map(JsonNode::asText).toList();
            result.retain(kept);
        }
        return result;
    }

    private void mergeItem(ArrayNode items, JsonNode patch, String key) {
        boolean delete = isDirective(patch, "delete");
        for (int i = 0; i < items.size(); i++) {
            if (Objects.equals(items.get(i).get(key), patch.get(key))) {
                if (delete) {
                    items.remove(i);
                } else {
                    items.set(i, merge(items.get(i), patch));
                }
                return;
            }
        }
        if (!delete) {
            items.add(merge(ObjectJson.object(), patch));
        }
    }

    private static boolean allHave(JsonNode list, String key) {
        return list.isArray() && list.valueStream().allMatch(item -> item.has(key));
    }

    private static boolean isDirective(JsonNode patch, String directive) {
        return patch.path("$patch").asText().equals(directive);
    }
}
