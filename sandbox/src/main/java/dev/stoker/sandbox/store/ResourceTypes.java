package dev.stoker.sandbox.store;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.sandbox.store.ResourceType.Column;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The kinds of object that are served: the built-in ones that Spark and Stoker use, and those of each definition. */
public final class ResourceTypes {
    private static final List<Column> AGE = List.of(new Column("Age", "date", ".metadata.creationTimestamp", 0));
    private static final List<Column> EVENT_COLUMNS = List.of(
            new Column("Last Seen", "date", ".lastTimestamp", 0),
            new Column("Type", "string", ".type", 0),
            new Column("Reason", "string", ".reason", 0),
            new Column("Object", "string", ".involvedObject.name", 0),
            new Column("Message", "string", ".message", 0));
    private static final String RBAC = "rbac.authorization.k8s.io";

    public static final ResourceType PODS = namespaced("", "pods", "Pod", true, "po");
    public static final ResourceType NODES = global("", "nodes", "Node", false, "no");
    static final ResourceType NAMESPACES = global("", "namespaces", "Namespace", false, "ns");
    static final ResourceType SECRETS = namespaced("", "secrets", "Secret", false);
    static final ResourceType SERVICE_ACCOUNTS = namespaced("", "serviceaccounts", "ServiceAccount", false, "sa");
    static final ResourceType LEASES = namespaced("coordination.k8s.io", "leases", "Lease", false);
    static final ResourceType EVENTS =
            new ResourceType("", "v1", "events", "Event", true, false, List.of("ev"), EVENT_COLUMNS);
    public static final ResourceType DEFINITIONS = global(
            "apiextensions.k8s.io", "customresourcedefinitions", "CustomResourceDefinition", true, "crd", "crds");

    private static final List<ResourceType> BUILT_IN = List.of(
            PODS,
            NODES,
            NAMESPACES,
            SECRETS,
            SERVICE_ACCOUNTS,
            LEASES,
            EVENTS,
            DEFINITIONS,
            namespaced("", "configmaps", "ConfigMap", false, "cm"),
            namespaced("", "services", "Service", true, "svc"),
            namespaced("", "persistentvolumeclaims", "PersistentVolumeClaim", true, "pvc"),
            namespaced("", "resourcequotas", "ResourceQuota", true, "quota"),
            namespaced("", "limitranges", "LimitRange", false, "limits"),
            namespaced("networking.k8s.io", "ingresses", "Ingress", true, "ing"),
            namespaced("networking.k8s.io", "networkpolicies", "NetworkPolicy", false, "netpol"),
            namespaced("policy", "poddisruptionbudgets", "PodDisruptionBudget", true, "pdb"),
            namespaced(RBAC, "roles", "Role", false),
            namespaced(RBAC, "rolebindings", "RoleBinding", false),
            global(RBAC, "clusterroles", "ClusterRole", false),
            global(RBAC, "clusterrolebindings", "ClusterRoleBinding", false),
            global("scheduling.k8s.io", "priorityclasses", "PriorityClass", false, "pc"));

    private final Map<String, List<ResourceType>> custom = new LinkedHashMap<>();

    ResourceTypes() {}

    public Stream<ResourceType> all() {
        return Stream.concat(BUILT_IN.stream(), custom.values().stream().flatMap(List::stream));
    }

    public Optional<ResourceType> find(String group, String version, String plural) {
        return all().filter(type -> type.plural().equals(plural)
                        && type.group().equals(group)
                        && type.version().equals(version))
                .findFirst();
    }

    Optional<ResourceType> byId(String id) {
        return all().filter(type -> type.id().equals(id)).findFirst();
    }

    void define(JsonNode definition) {
        JsonNode spec = definition.path("spec");
        JsonNode names = spec.path("names");
        List<ResourceType> versions = new ArrayList<>();
        for (JsonNode version : spec.path("versions")) {
            if (version.path("served").asBoolean()) {
                versions.add(
                        version.path("storage").asBoolean() ? 0 : versions.size(),
                        new ResourceType(
                                spec.path("group").asText(),
                                version.path("name").asText(),
                                names.path("plural").asText(),
                                names.path("kind").asText(),
                                spec.path("scope").asText().equals("Namespaced"),
                                version.path("subresources").has("status"),
                                names.path("shortNames")
                                        .valueStream()
                                        .map(JsonNode::asText)
                                        .toList(),
                                columns(version.path("additionalPrinterColumns"))));
            }
        }
        custom.put(ObjectJson.meta(definition, "name"), versions);
    }

    void forget(String id) {
        custom.remove(id);
    }

    private static List<Column> columns(JsonNode given) {
        return given.isEmpty()
                ? AGE
                : given.valueStream()
                        .map(column -> new Column(
                                column.path("name").asText(),
                                column.path("type").asText(),
                                column.path("jsonPath").asText(),
                                column.path("priority").asInt()))
                        .toList();
    }

    private static ResourceType namespaced(String group, String plural, String kind, boolean status, String... shorts) {
        return new ResourceType(group, "v1", plural, kind, true, status, List.of(shorts), AGE);
    }

    private static ResourceType global(String group, String plural, String kind, boolean status, String... shorts) {
        return new ResourceType(group, "v1", plural, kind, false, status, List.of(shorts), AGE);
    }
}
