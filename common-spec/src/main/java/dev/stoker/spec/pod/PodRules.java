package dev.stoker.spec.pod;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.kubernetes.Names;
import dev.stoker.spec.kubernetes.Sizes;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The API server's rules for single parts of a pod, as far as every release that Stoker supports has them. */
public final class PodRules {
    private static final Pattern PORT_NAME = Pattern.compile("(?=.*[a-z])[a-z0-9]++(-[a-z0-9]++)*+");

    /** The property without which a volume's source is refused. */
    private static final Map<String, String> SOURCE_NEEDS = Map.of(
            "persistentVolumeClaim",
            "claimName",
            "hostPath",
            "path",
            "configMap",
            "name",
            "secret",
            "secretName",
            "nfs",
            "server");

    private PodRules() {}

    /** A pod template, but for its containers. */
    static void pod(JsonNode template, FieldOrigins origins) {
        JsonNode spec = template.path("spec");
        for (JsonNode labels : List.of(template.at("/metadata/labels"), spec.path("nodeSelector"))) {
            labels.forEachEntry((key, value) -> Names.checkLabel(key, value.asText(), origins.of(labels, key)));
        }
        JsonNode annotations = template.at("/metadata/annotations");
        annotations.fieldNames().forEachRemaining(key -> Names.checkKey(key, origins.of(annotations, key)));
        spec.path("volumes").forEach(volume -> volume(volume, origins));
        spec.path("tolerations").forEach(toleration -> toleration(toleration, origins));
        spec.path("hostAliases").forEach(alias -> require(alias, "ip", origins));
        spec.path("affinity")
                .findValues("matchExpressions")
                .forEach(list -> list.forEach(requirement -> requirement(requirement, origins)));
        oneOf(spec, "dnsPolicy", origins, "ClusterFirst", "ClusterFirstWithHostNet", "Default", "None");
    }

    /** What holds for Spark's container too. */
    static void anyContainer(JsonNode container, FieldOrigins origins) {
        container.path("ports").forEach(port -> port(port, origins));
        container.path("env").forEach(variable -> variable(variable, origins));
        container.path("volumeMounts").forEach(mount -> mount(mount, origins));
        JsonNode security = container.path("securityContext");
        if (!security.path("allowPrivilegeEscalation").asBoolean(true) && isPrivileged(container)) {
            origins.of(security, "allowPrivilegeEscalation")
                    .fault("cannot be false for a privileged container: remove one of the two");
        }
    }

    /** What holds for a container that Spark does not complete. */
    static void ownContainer(JsonNode container, boolean init, FieldOrigins origins) {
        name(container, origins);
        if (container.path("image").asText().isBlank()) {
            origins.of(container, "image")
                    .warn("the container has no image, and its pod is refused unless the cluster adds one");
        }
        oneOf(container, "imagePullPolicy", origins, "Always", "IfNotPresent", "Never");
        JsonNode requests = container.at("/resources/requests");
        requests.forEachEntry((resource, amount) -> {
            String limit = container.at("/resources/limits").path(resource).asText();
            if (Sizes.exceeds(amount.asText(), limit)) {
                origins.of(requests, resource).unexpected("at most the limit of " + limit);
            }
        });
        for (String field : List.of("lifecycle", "livenessProbe", "readinessProbe", "startupProbe")) {
            if (init && container.has(field) && !container.has("restartPolicy")) {
                origins.of(container, field)
                        .fault(
                                "is not allowed in an init container: remove it, or make the container a sidecar with restartPolicy: Always");
            }
        }
    }

    /** Whether Kubernetes refuses to forbid this container the escalation of its privileges. */
    public static boolean isPrivileged(JsonNode container) {
        JsonNode security = container.path("securityContext");
        return security.path("privileged").asBoolean()
                || security.at("/capabilities/add").valueStream().anyMatch(name -> name.asText()
                        .equals("CAP_SYS_ADMIN"));
    }

    private static void volume(JsonNode volume, FieldOrigins origins) {
        name(volume, origins);
        if (volume.size() > 2) {
            origins.of(volume, "").fault("a volume has one source, and this has " + (volume.size() - 1) + ": keep one");
        }
        SOURCE_NEEDS.forEach((source, property) -> {
            if (volume.has(source)) {
                require(volume.get(source), property, origins);
            }
        });
    }

    private static void toleration(JsonNode toleration, FieldOrigins origins) {
        oneOf(toleration, "effect", origins, "NoExecute", "NoSchedule", "PreferNoSchedule");
        oneOf(toleration, "operator", origins, "Equal", "Exists", "Gt", "Lt");
        boolean exists = toleration.path("operator").asText().equals("Exists");
        if (exists && !toleration.path("value").asText().isEmpty()) {
            origins.of(toleration, "value").fault("must be empty with the operator Exists: remove it, or use Equal");
        } else if (!exists && toleration.path("key").asText().isEmpty()) {
            origins.of(toleration, "key").fault("a toleration needs a key, unless its operator is Exists");
        }
    }

    private static void requirement(JsonNode requirement, FieldOrigins origins) {
        oneOf(requirement, "operator", origins, "DoesNotExist", "Exists", "Gt", "In", "Lt", "NotIn");
        String operator = requirement.path("operator").asText();
        if (operator.matches("In|NotIn|Exists|DoesNotExist")
                && requirement.path("values").isEmpty() == operator.endsWith("In")) {
            origins.of(requirement, "values")
                    .fault("the operator " + operator + " takes "
                            + (operator.endsWith("In") ? "at least one value" : "no values"));
        }
    }

    private static void port(JsonNode port, FieldOrigins origins) {
        String name = port.path("name").asText();
        if (!name.isEmpty() && (name.length() > 15 || !PORT_NAME.matcher(name).matches())) {
            origins.of(port, "name").unexpected("a port's name of at most 15 lower-case letters, digits and '-'");
        }
        int number = port.path("containerPort").asInt();
        if (number < 1 || number > 65_535) {
            origins.of(port, "containerPort").fault("expected a containerPort from 1 to 65535");
        }
        oneOf(port, "protocol", origins, "SCTP", "TCP", "UDP");
    }

    private static void variable(JsonNode variable, FieldOrigins origins) {
        require(variable, "name", origins);
        if (variable.path("name").asText().contains("=")) {
            origins.of(variable, "name").fault("holds a =: write what follows it under value");
        }
        if (variable.has("valueFrom") && !variable.path("value").asText().isEmpty()) {
            origins.of(variable, "valueFrom").fault("a variable has a value or valueFrom, not both: keep one");
        }
    }

    private static void mount(JsonNode mount, FieldOrigins origins) {
        require(mount, "mountPath", origins);
        String subPath = mount.path("subPath").asText();
        if (subPath.startsWith("/") || ("/" + subPath + "/").contains("/../")) {
            origins.of(mount, "subPath").unexpected("a relative path inside the volume");
        }
    }

    private static void name(JsonNode part, FieldOrigins origins) {
        require(part, "name", origins);
        String name = part.path("name").asText();
        if (!name.isBlank() && !Names.isDnsLabel(name)) {
            origins.of(part, "name").unexpected(Names.DNS_LABEL_RULE);
        }
    }

    private static void require(JsonNode part, String property, FieldOrigins origins) {
        Field whole = origins.of(part, "");
        if (part.path(property).asText().isBlank()) {
            (whole.node() instanceof Node.Mapping ? whole.get(property) : whole).required();
        }
    }

    private static void oneOf(JsonNode part, String property, FieldOrigins origins, String... choices) {
        String value = part.path(property).asText();
        if (!value.isEmpty() && !List.of(choices).contains(value)) {
            origins.of(part, property).unexpected("one of " + String.join(", ", choices));
        }
    }
}
