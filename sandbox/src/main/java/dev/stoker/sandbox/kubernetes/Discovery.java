package dev.stoker.sandbox.kubernetes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.sandbox.store.ObjectJson;
import dev.stoker.sandbox.store.ResourceType;
import dev.stoker.sandbox.store.ResourceTypes;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The documents from which clients learn what is served. */
final class Discovery {
    private static final List<String> ALL_VERBS =
            List.of("create", "delete", "deletecollection", "get", "list", "patch", "update", "watch");

    private final ResourceTypes resourceTypes;

    Discovery(ResourceTypes resourceTypes) {
        this.resourceTypes = resourceTypes;
    }

    JsonNode version() {
        return ObjectJson.object()
                .put("major", "1")
                .put("minor", "34")
                .put("gitVersion", "v1.34.0+stoker-sandbox")
                .put("gitCommit", "")
                .put("gitTreeState", "")
                .put("buildDate", "1970-01-01T00:00:00Z")
                .put("goVersion", "")
                .put("compiler", "")
                .put("platform", "java");
    }

    JsonNode coreVersions() {
        ObjectNode versions = ObjectJson.object("v1", "APIVersions");
        versions.putArray("versions").add("v1");
        versions.putArray("serverAddressByClientCIDRs");
        return versions;
    }

    JsonNode groups() {
        ObjectNode list = ObjectJson.object("v1", "APIGroupList");
        ArrayNode groups = list.putArray("groups");
        resourceTypes
                .all()
                .map(ResourceType::group)
                .filter(name -> !name.isEmpty())
                .distinct()
                .forEach(name -> group(name).ifPresent(groups::add));
        return list;
    }

    Optional<JsonNode> group(String name) {
        ObjectNode group = ObjectJson.object("v1", "APIGroup").put("name", name);
        ArrayNode versions = group.putArray("versions");
        resourceTypes
                .all()
                .filter(type -> type.group().equals(name))
                .map(type -> ObjectJson.object()
                        .put("groupVersion", type.apiVersion())
                        .put("version", type.version()))
                .distinct()
                .forEach(versions::add);
        return versions.isEmpty() ? Optional.empty() : Optional.of(group.set("preferredVersion", versions.get(0)));
    }

    Optional<JsonNode> resources(String group, String version) {
        ObjectNode list = ObjectJson.object("v1", "APIResourceList");
        ArrayNode resources = list.putArray("resources");
        resourceTypes
                .all()
                .filter(type -> type.group().equals(group) && type.version().equals(version))
                .forEach(type -> {
                    list.put("groupVersion", type.apiVersion());
                    describe(type, resources);
                });
        return resources.isEmpty() ? Optional.empty() : Optional.of(list);
    }

    private static void describe(ResourceType type, ArrayNode resources) {
        ObjectNode resource =
                entry(type, "", ALL_VERBS).put("singularName", type.kind().toLowerCase(Locale.ROOT));
        type.shortNames().forEach(resource.putArray("shortNames")::add);
        resources.add(resource);
        if (type.hasStatus()) {
            resources.add(entry(type, "/status", List.of("get", "patch", "update")));
        }
        if (type.equals(ResourceTypes.PODS)) {
            resource.putArray("categories").add("all");
            resources.add(entry(type, "/log", List.of("get")));
            resources.add(entry(type, "/binding", List.of("create")).put("kind", "Binding"));
            resources.add(entry(type, "/eviction", List.of("create"))
                    .put("kind", "Eviction")
                    .put("group", "policy")
                    .put("version", "v1"));
        }
    }

    private static ObjectNode entry(ResourceType type, String subresource, List<String> verbs) {
        ObjectNode entry = ObjectJson.object()
                .put("name", type.plural() + subresource)
                .put("singularName", "")
                .put("namespaced", type.namespaced())
                .put("kind", type.kind());
        verbs.forEach(entry.putArray("verbs")::add);
        return entry;
    }
}
