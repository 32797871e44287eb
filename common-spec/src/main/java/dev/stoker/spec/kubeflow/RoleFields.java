package dev.stoker.spec.kubeflow;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.draft.PodDraft;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;
import dev.stoker.spec.kubernetes.Embedded;
import dev.stoker.spec.kubernetes.Metadata;
import dev.stoker.spec.kubernetes.Names;
import dev.stoker.spec.kubernetes.Sizes;
import io.fabric8.kubernetes.api.model.Affinity;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerPort;
import io.fabric8.kubernetes.api.model.EnvFromSource;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.HostAlias;
import io.fabric8.kubernetes.api.model.Lifecycle;
import io.fabric8.kubernetes.api.model.PodDNSConfig;
import io.fabric8.kubernetes.api.model.PodSecurityContext;
import io.fabric8.kubernetes.api.model.SecurityContext;
import io.fabric8.kubernetes.api.model.Toleration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/** {@code spec.driver} or {@code spec.executor}. What kubeflow's webhook would add to the pod goes in the template. */
final class RoleFields {
    private static final String LEAST_OVERHEAD = "384m";

    private final Field fields;
    private final PodDraft pod;
    private final Role role;
    private final Settings settings;
    private List<ObjectNode> variables = List.of();
    private List<ObjectNode> sidecars = List.of();

    RoleFields(Field fields, PodDraft pod, Settings settings) {
        this.fields = fields;
        this.pod = pod;
        this.role = pod.role();
        this.settings = settings;
    }

    /** Reads the fields, and returns those that the webhook applied after Spark. */
    WebhookOverrides read(SpecVolumes volumes) {
        readSettings();
        pod.startFrom(fields.get("template", "The pod to start from. Spark and the other fields add to it."), true);
        readContainer();
        readPod();
        readMemoryLimit();
        readConfigMaps();
        readSecrets();
        volumes.mount(
                fields.get(
                        "volumeMounts", "Where the Spark container mounts volumes of spec.volumes or of the template."),
                pod);
        return new WebhookOverrides(fields, pod, settings, variables, sidecars);
    }

    private void readSettings() {
        for (SettingField field : SettingField.of(role)) {
            Field value = fields.get(field.name(), field.description());
            if (field.type() == SettingField.Type.MAP) {
                settings.putEach(field.key(), value);
            } else {
                settings.put(field.key(), value);
            }
        }
        settings.putEach(role.env(""), fields.get("envVars", "Environment variables by name, with plain values."));
        fields.get("envSecretKeyRefs", "Environment variables by name, with values from Secrets.")
                .entries()
                .forEach((variable, ref) -> {
                    String secret =
                            Names.objectName(ref.get("name", "The Secret.").required());
                    String key =
                            ref.get("key", "The key in the Secret.").required().word();
                    settings.put(role.kubernetes("secretKeyRef." + variable), secret + ":" + key, ref);
                });
        if (role == Role.DRIVER) {
            settings.put(Settings.POD_NAME, fields.get("podName", "The pod's name. Default: NAME-driver."));
            settings.put(
                    role.kubernetes("master"),
                    fields.get(
                            "kubernetesMaster", "The address of the API server that the driver asks for executors."));
            settings.putEach(
                    role.kubernetes("service.label."),
                    fields.get("serviceLabels", "Labels for the Service by which executors reach the driver."));
            settings.putEach(
                    role.kubernetes("service.annotation."),
                    fields.get(
                            "serviceAnnotations", "Annotations for the Service by which executors reach the driver."));
        } else {
            settings.putFlag(
                    role.kubernetes("deleteOnTermination"),
                    fields.get("deleteOnTermination", "Whether the pod of an executor that has ended is deleted."));
        }
    }

    private void readContainer() {
        variables = named(fields.get("env", "Environment variables of the Spark container."), EnvVar.class);
        pod.addToContainer("env", variables);
        pod.addToContainer(
                "envFrom",
                pod.read(
                        fields.get("envFrom", "ConfigMaps and Secrets whose keys all become environment variables."),
                        EnvFromSource.class));
        pod.addToContainer(
                "ports", pod.read(fields.get("ports", "More ports of the Spark container."), ContainerPort.class));
        set(
                pod::container,
                pod.currentContainer(),
                "securityContext",
                fields.get("securityContext", "The user and the privileges of the Spark container."),
                SecurityContext.class);
        set(
                pod::container,
                pod.currentContainer(),
                "lifecycle",
                fields.get("lifecycle", "Hooks that run as the Spark container starts and stops."),
                Lifecycle.class);
        Field gpu = fields.get("gpu", "The GPUs of each pod.");
        if (gpu.present()) {
            String resource =
                    gpu.get("name", "The resource, such as nvidia.com/gpu.").word();
            Long quantity = gpu.get("quantity", "How many of them.").number(Long.MIN_VALUE);
            if (resource == null && quantity != null && quantity > 0) {
                gpu.ignored("it has no name, such as nvidia.com/gpu");
            } else if (resource != null && quantity == null) {
                gpu.ignored("it has no quantity");
            } else if (resource != null && quantity != null && quantity >= 0) {
                Names.checkKey(resource, gpu.get("name"));
                if (quantity > 0 && !resource.contains("/")) {
                    gpu.get("name").unexpected("a resource with its vendor, such as nvidia.com/gpu");
                }
                pod.container()
                        .withObjectProperty("resources")
                        .withObjectProperty("limits")
                        .put(resource, quantity.toString());
            }
        }
    }

    private void readPod() {
        sidecars = addContainers(fields.get("sidecars", "Containers that run beside Spark."), "containers");
        addContainers(fields.get("initContainers", "Containers that run before Spark."), "initContainers");
        pod.addToPod(
                "tolerations",
                pod.read(fields.get("tolerations", "The taints of nodes that the pod accepts."), Toleration.class));
        pod.addToPod(
                "hostAliases",
                pod.read(fields.get("hostAliases", "More entries for the pod's /etc/hosts."), HostAlias.class));
        set(
                pod::pod,
                pod.current(),
                "affinity",
                fields.get("affinity", "Which nodes and other pods the pod seeks or avoids."),
                Affinity.class);
        set(
                pod::pod,
                pod.current(),
                "securityContext",
                fields.get("podSecurityContext", "The user and the privileges of the whole pod."),
                PodSecurityContext.class);
        set(
                pod::pod,
                pod.current(),
                "dnsConfig",
                fields.get("dnsConfig", "More name servers, search domains and resolver options."),
                PodDNSConfig.class);
        Metadata.labels(fields.get("nodeSelector", "Labels that a node needs to run this role's pods."))
                .forEach((key, value) ->
                        pod.pod().withObjectProperty("nodeSelector").put(key, value));
        String scheduler = fields.get(
                        "schedulerName", "The scheduler that places the pod. spec.batchScheduler goes before it.")
                .word();
        if (scheduler != null) {
            pod.pod().put("schedulerName", scheduler);
        }
        String priorityClass = Names.objectName(fields.get("priorityClassName", "The pod's PriorityClass."));
        if (priorityClass != null) {
            pod.priorityClass(priorityClass);
        }
        Long grace = fields.get(
                        "terminationGracePeriodSeconds", "The seconds that the pod gets to stop before it is killed.")
                .number(0);
        if (grace != null) {
            pod.pod().set("terminationGracePeriodSeconds", Trees.number(grace));
        }
        Boolean shared = fields.get("shareProcessNamespace", "Whether the pod's containers see each other's processes.")
                .flag();
        // The webhook only ever switches it on.
        if (shared != null && !pod.current().path("shareProcessNamespace").asBoolean()) {
            pod.pod().put("shareProcessNamespace", shared);
        }
        if (fields.get("hostNetwork", "Whether the pod uses its node's network.")
                .isTrue()) {
            pod.pod().put("hostNetwork", true).put("dnsPolicy", "ClusterFirstWithHostNet");
        }
    }

    private void readMemoryLimit() {
        Field field =
                fields.get("memoryLimit", "The pod's memory limit, where it is to exceed the memory and its overhead.");
        String word = field.word();
        String limit = word == null ? null : Sizes.sparkMemory(word, field);
        if (limit != null) {
            String memory = settings.get(role.spark("memory"));
            String overhead = Objects.requireNonNullElse(
                    settings.get(role.spark("memoryOverhead")),
                    settings.has(role.spark("minMemoryOverhead")) ? "1m" : LEAST_OVERHEAD);
            if (memory != null && Sizes.bytes(limit) < Sizes.bytes(memory) + Sizes.bytes(overhead)) {
                field.unexpected("more than the memory (" + memory + ") and its overhead, which the pod requests");
            }
            if (role == Role.EXECUTOR) {
                field.warn("also raises the executors' memory request to this: Spark sets both from one figure");
            }
            pod.shape().memoryLimit(Sizes.asQuantity(limit));
        }
    }

    private void readConfigMaps() {
        for (Field configMap : fields.get("configMaps", "ConfigMaps to mount in the Spark container.")
                .items()) {
            String name =
                    Names.objectName(configMap.get("name", "The ConfigMap.").required());
            String path = configMap
                    .get("path", "The folder to mount it at.")
                    .required()
                    .word();
            if (name != null && path != null) {
                pod.mountConfigMap(configMap, Names.volumeName(name + "-vol"), name, path);
            }
        }
    }

    private void readSecrets() {
        for (Field secret : fields.get("secrets", "Secrets to mount in the Spark container.")
                .items()) {
            String name = Names.objectName(secret.get("name", "The Secret.").required());
            String path =
                    secret.get("path", "The folder to mount it at.").required().word();
            Field type = secret.get(
                            "secretType",
                            "Any type but Generic also points its client's environment variable at the file.")
                    .suggest(List.of("Generic", "GCPServiceAccount", "HadoopDelegationToken"));
            String kind = Objects.requireNonNullElse(type.word(), "Generic");
            if (name == null || path == null) {
                continue;
            }
            String key = role.kubernetes("secrets." + name);
            // Spark names the volume after the Secret, which fails for a dot, a long name or a second mount.
            if (Names.isDnsLabel(name + "-volume") && !settings.has(key)) {
                settings.put(key, path, secret);
            } else if (!path.equals(settings.get(key))) {
                ObjectNode source = Trees.object();
                source.putObject("secret").put("secretName", name);
                pod.mount(secret, Names.volumeName(name + "-secret"), source, path);
            }
            String folder = path.endsWith("/") ? path : path + "/";
            if (kind.equalsIgnoreCase("GCPServiceAccount")) {
                settings.put(role.env("GOOGLE_APPLICATION_CREDENTIALS"), folder + "key.json", type);
            } else if (kind.equalsIgnoreCase("HadoopDelegationToken")) {
                settings.put(role.env("HADOOP_TOKEN_FILE_LOCATION"), folder + "hadoop.token", type);
            } else if (!kind.equalsIgnoreCase("Generic")) {
                type.warn("is none of Generic, GCPServiceAccount and HadoopDelegationToken, and counts as Generic");
            }
        }
    }

    /** As by the webhook, a container is left out if the template has one of the same name and image. */
    private List<ObjectNode> addContainers(Field field, String list) {
        List<ObjectNode> added = new ArrayList<>();
        for (ObjectNode container : named(field, Container.class)) {
            if (pod.current()
                    .path(list)
                    .valueStream()
                    .anyMatch(other -> other.path("name").equals(container.path("name"))
                            && other.path("image").equals(container.path("image")))) {
                pod.origin(container, "").ignored("the pod already has a container of this name and image");
            } else {
                pod.addToPod(list, List.of(container));
                added.add(container);
            }
        }
        return added;
    }

    private List<ObjectNode> named(Field field, Class<?> model) {
        field.items().forEach(item -> item.get("name").required());
        return pod.read(field, model);
    }

    /** It replaces the template's, also where it is empty. */
    private void set(Supplier<ObjectNode> target, JsonNode current, String property, Field field, Class<?> model) {
        ObjectNode value = pod.from(field, Embedded.object(field, model));
        if (!value.isEmpty()) {
            target.get().set(property, value);
        } else if (field.present() && current.has(property)) {
            target.get().remove(property);
        }
    }
}
