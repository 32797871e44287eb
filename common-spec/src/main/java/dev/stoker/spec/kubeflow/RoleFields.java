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
        pod.startFrom(fields.get("template"), true);
        readContainer();
        readPod();
        readMemoryLimit();
        readConfigMaps();
        readSecrets();
        volumes.mount(fields.get("volumeMounts"), pod);
        return new WebhookOverrides(fields, pod, settings, variables, sidecars);
    }

    private void readSettings() {
        for (SettingField field : SettingField.of(role)) {
            if (field.type() == SettingField.Type.MAP) {
                settings.putEach(field.key(), fields.get(field.name()));
            } else {
                settings.put(field.key(), fields.get(field.name()));
            }
        }
        settings.putEach(role.env(""), fields.get("envVars"));
        fields.get("envSecretKeyRefs").entries().forEach((variable, ref) -> {
            String secret = Names.objectName(ref.get("name").required());
            String key = ref.get("key").required().word();
            settings.put(role.kubernetes("secretKeyRef." + variable), secret + ":" + key, ref);
        });
        if (role == Role.DRIVER) {
            settings.put(Settings.POD_NAME, fields.get("podName"));
            settings.put(role.kubernetes("master"), fields.get("kubernetesMaster"));
            settings.putEach(role.kubernetes("service.label."), fields.get("serviceLabels"));
            settings.putEach(role.kubernetes("service.annotation."), fields.get("serviceAnnotations"));
        } else {
            settings.putFlag(role.kubernetes("deleteOnTermination"), fields.get("deleteOnTermination"));
        }
    }

    private void readContainer() {
        variables = named("env", EnvVar.class);
        pod.addToContainer("env", variables);
        pod.addToContainer("envFrom", pod.read(fields.get("envFrom"), EnvFromSource.class));
        pod.addToContainer("ports", pod.read(fields.get("ports"), ContainerPort.class));
        set(pod::container, pod.currentContainer(), "securityContext", "securityContext", SecurityContext.class);
        set(pod::container, pod.currentContainer(), "lifecycle", "lifecycle", Lifecycle.class);
        Field gpu = fields.get("gpu");
        if (gpu.present()) {
            String resource = gpu.get("name").word();
            Long quantity = gpu.get("quantity").number(Long.MIN_VALUE);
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
        sidecars = addContainers("sidecars", "containers");
        addContainers("initContainers", "initContainers");
        pod.addToPod("tolerations", pod.read(fields.get("tolerations"), Toleration.class));
        pod.addToPod("hostAliases", pod.read(fields.get("hostAliases"), HostAlias.class));
        set(pod::pod, pod.current(), "affinity", "affinity", Affinity.class);
        set(pod::pod, pod.current(), "securityContext", "podSecurityContext", PodSecurityContext.class);
        set(pod::pod, pod.current(), "dnsConfig", "dnsConfig", PodDNSConfig.class);
        Metadata.labels(fields.get("nodeSelector"))
                .forEach((key, value) ->
                        pod.pod().withObjectProperty("nodeSelector").put(key, value));
        String scheduler = fields.get("schedulerName").word();
        if (scheduler != null) {
            pod.pod().put("schedulerName", scheduler);
        }
        String priorityClass = Names.objectName(fields.get("priorityClassName"));
        if (priorityClass != null) {
            pod.priorityClass(priorityClass);
        }
        Long grace = fields.get("terminationGracePeriodSeconds").number(0);
        if (grace != null) {
            pod.pod().set("terminationGracePeriodSeconds", Trees.number(grace));
        }
        Boolean shared = fields.get("shareProcessNamespace").flag();
        // The webhook only ever switches it on.
        if (shared != null && !pod.current().path("shareProcessNamespace").asBoolean()) {
            pod.pod().put("shareProcessNamespace", shared);
        }
        if (fields.get("hostNetwork").isTrue()) {
            pod.pod().put("hostNetwork", true).put("dnsPolicy", "ClusterFirstWithHostNet");
        }
    }

    private void readMemoryLimit() {
        Field field = fields.get("memoryLimit");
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
        for (Field configMap : fields.get("configMaps").items()) {
            String name = Names.objectName(configMap.get("name").required());
            String path = configMap.get("path").required().word();
            if (name != null && path != null) {
                pod.mountConfigMap(configMap, Names.volumeName(name + "-vol"), name, path);
            }
        }
    }

    private void readSecrets() {
        for (Field secret : fields.get("secrets").items()) {
            String name = Names.objectName(secret.get("name").required());
            String path = secret.get("path").required().word();
            Field type = secret.get("secretType");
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
    private List<ObjectNode> addContainers(String field, String list) {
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

    private List<ObjectNode> named(String field, Class<?> model) {
        fields.get(field).items().forEach(item -> item.get("name").required());
        return pod.read(fields.get(field), model);
    }

    /** It replaces the template's, also where it is empty. */
    private void set(Supplier<ObjectNode> target, JsonNode current, String property, String field, Class<?> model) {
        ObjectNode value = pod.from(fields.get(field), Embedded.object(fields.get(field), model));
        if (!value.isEmpty()) {
            target.get().set(property, value);
        } else if (fields.has(field) && current.has(property)) {
            target.get().remove(property);
        }
    }
}
