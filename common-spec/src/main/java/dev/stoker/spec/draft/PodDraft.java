package dev.stoker.spec.draft;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.PodShape;
import dev.stoker.spec.PodShapeBuilder;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.kubernetes.Embedded;
import dev.stoker.spec.kubernetes.Sizes;
import dev.stoker.spec.pod.FieldOrigins;
import dev.stoker.spec.pod.PodChecks;
import dev.stoker.spec.pod.SparkVolume;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One role's pod template. There is none until a field needs one: a driver without templates is cheaper to build and
 * takes one ConfigMap less.
 */
public final class PodDraft {
    private final Role role;
    private final Settings settings;
    private final Set<String> ownVolumes = new HashSet<>();
    private String containerName;
    private @Nullable ObjectNode template;
    private @Nullable ObjectNode container;
    private final PodShapeBuilder shape = PodShapeBuilder.builder();
    private final FieldOrigins origins = new FieldOrigins();

    PodDraft(Role role, Settings settings) {
        this.role = role;
        this.settings = settings;
        this.containerName = role.container();
    }

    public Role role() {
        return role;
    }

    /**
     * Starts from the manifest's template, if it has one. Call it after the Spark settings are in, and before anything
     * else. As in Spark, the container that a setting names is Spark's, or else the first.
     *
     * @param fixedName whether the format gives the Spark container its standard name whatever the template says
     */
    public void startFrom(Field field, boolean fixedName) {
        Settings.Setting named = settings.take(role.kubernetes("podTemplateContainerName"));
        origins.fallBackOn(field);
        ObjectNode given = Embedded.object(field, PodTemplateSpec.class);
        if (named != null && !named.value().isBlank()) {
            containerName = named.value().strip();
        }
        if (given.isEmpty()) {
            if (!containerName.equals(role.container())) {
                container();
            }
            return;
        }
        template = given;
        origins.trace(given, field);
        JsonNode containers = given.path("spec").path("containers");
        if (!containers.isEmpty()) {
            Field list = field.get("spec").get("containers");
            int index = select(containers, list, named != null || fixedName, fixedName);
            container = ((ObjectNode) containers.get(index)).put("name", containerName);
            reportOverridden(list.items().get(index));
        }
        field.get("metadata").get("name").ignored("Spark names the pods");
        field.get("metadata").get("namespace").ignored("the pods run in the application's namespace");
        Field restartPolicy = field.get("spec").get("restartPolicy");
        if (!"Never".equalsIgnoreCase(restartPolicy.word())) {
            restartPolicy.ignored("Spark's pods never restart in place; use the application's restart policy");
        }
    }

    private int select(JsonNode containers, Field list, boolean byName, boolean fixedName) {
        for (int i = 0; byName && i < containers.size(); i++) {
            if (containers.get(i).path("name").asText().equals(containerName)) {
                return i;
            }
        }
        String first = containers.get(0).path("name").asText();
        if (byName && !first.isEmpty()) {
            list.warn("has no container named " + Findings.brief(containerName) + ", so Spark runs in the first");
        }
        if (!fixedName && !first.isEmpty()) {
            containerName = first;
        }
        return 0;
    }

    private void reportOverridden(Field sparkContainer) {
        Field image = sparkContainer.get("image");
        String imageKey = role.kubernetes("container.image");
        String setImage = settings.has(imageKey) ? settings.get(imageKey) : settings.get(Settings.IMAGE);
        if (setImage == null) {
            settings.put(imageKey, image);
        } else if (!setImage.equals(image.word())) {
            image.ignored("the application's image goes first");
        }
        Field pullPolicy = sparkContainer.get("imagePullPolicy");
        String setPolicy = settings.get(Settings.IMAGE + ".pullPolicy");
        if (setPolicy == null || !setPolicy.equalsIgnoreCase(pullPolicy.word())) {
            pullPolicy.ignored("Spark replaces it with " + Settings.IMAGE + ".pullPolicy");
        }
        Field resources = sparkContainer.get("resources");
        if (resources.present()) {
            String fromMemory = "Spark derives it from the role's memory and memory overhead";
            resources.get("requests").get("cpu").ignored("Spark derives it from the role's cores or core request");
            resources.get("requests").get("memory").ignored(fromMemory);
            resources.get("limits").get("memory").ignored(fromMemory);
            if (settings.has(role.kubernetes("limit.cores"))) {
                resources.get("limits").get("cpu").ignored("Spark replaces it with the role's core limit");
            }
        }
    }

    /** The template's {@code spec}, to write to. */
    public ObjectNode pod() {
        if (template == null) {
            template = Trees.object();
        }
        return template.withObjectProperty("spec");
    }

    /** The Spark container, to write to. */
    public ObjectNode container() {
        if (container == null) {
            container = pod().withArrayProperty("containers").insertObject(0).put("name", containerName);
        }
        return container;
    }

    /** The template's {@code spec} so far, to look at without making a template. */
    public JsonNode current() {
        return (template == null ? Trees.object() : template).path("spec");
    }

    /** The whole template so far; missing where there is none. */
    public JsonNode currentTemplate() {
        return template == null ? MissingNode.getInstance() : template;
    }

    /** The Spark container so far, to look at without making a template. */
    public JsonNode currentContainer() {
        return container == null ? MissingNode.getInstance() : container;
    }

    /** Reads a list of Kubernetes objects for this pod, and remembers the fields that they came from. */
    public List<ObjectNode> read(Field list, Class<?> model) {
        return list.items().stream()
                .map(item -> from(item, Embedded.object(item, model)))
                .toList();
    }

    /** Remembers the field that a part of the pod came from, so that a fault in it can name that field. */
    public ObjectNode from(Field origin, ObjectNode part) {
        origins.trace(part, origin);
        return part;
    }

    /** The field that gave a property of a part of the pod, or the nearest that is known. */
    public Field origin(JsonNode part, String property) {
        return origins.of(part, property);
    }

    /** Whether Spark itself gives the pod a volume of this name. */
    public boolean getsFromSpark(String volume) {
        return SparkVolumes.of(this, settings, SparkVolumes.configuredLocalDirs(settings)).stream()
                .anyMatch(own -> own.name().equals(volume));
    }

    /** Has the last variables and containers of the driver's template go after those that Spark adds. */
    public void append(int variables, int containers) {
        shape.appended(variables + containers == 0 ? null : new PodShape.Appended(variables, containers));
    }

    /** Adds to a list of the pod. */
    public void addToPod(String list, List<ObjectNode> items) {
        if (!items.isEmpty()) {
            pod().withArrayProperty(list).addAll(items);
        }
    }

    /** Adds to a list of the Spark container. */
    public void addToContainer(String list, List<ObjectNode> items) {
        if (!items.isEmpty()) {
            container().withArrayProperty(list).addAll(items);
        }
    }

    /** Mounts a ConfigMap in the Spark container, read-only. */
    public void mountConfigMap(String volume, String configMap, String path) {
        addMount(volume, configMapSource(configMap), path);
    }

    /** Mounts a ConfigMap in the Spark container, read-only, as a field asks. */
    public void mountConfigMap(Field origin, String volume, String configMap, String path) {
        mount(origin, volume, configMapSource(configMap), path);
    }

    /** Mounts a volume with the given source in the Spark container, read-only. */
    public void mount(String volume, ObjectNode source, String path) {
        addMount(volume, source, path);
    }

    /** Mounts a volume with the given source in the Spark container, read-only, as a field asks. */
    public void mount(Field origin, String volume, ObjectNode source, String path) {
        from(origin, addMount(volume, source, path));
    }

    private static ObjectNode configMapSource(String name) {
        ObjectNode source = Trees.object();
        source.putObject("configMap").put("name", name);
        return source;
    }

    private ObjectNode addMount(String volume, ObjectNode source, String path) {
        if (ownVolumes.add(volume)) {
            addToPod("volumes", List.of(Trees.object().put("name", volume).setAll(source)));
        }
        ObjectNode mount =
                Trees.object().put("name", volume).put("mountPath", path).put("readOnly", true);
        addToContainer("volumeMounts", List.of(mount));
        return mount;
    }

    /** Sets the priority class. Admission refuses a pod whose own priority disagrees with its class. */
    public void priorityClass(String name) {
        pod().put("priorityClassName", name).remove(List.of("priority", "preemptionPolicy"));
    }

    public void memoryLimit(String quantity) {
        shape.memoryLimit(quantity);
    }

    /** Takes a component of the pod's shape that needs no method here, since a format only hands its value on. */
    public PodShapeBuilder shape() {
        return shape;
    }

    /** Reports what Kubernetes would refuse in this pod, once Spark has added its part. */
    void check(List<SparkVolume> sparkVolumes) {
        new PodChecks(role.word(), currentTemplate(), origins, sparkVolumes).run(currentContainer());
        checkCores();
    }

    private void checkCores() {
        Settings.Setting limit = settings.find(role.kubernetes("limit.cores"));
        String request = settings.get(role.kubernetes("request.cores"));
        String wanted = Objects.requireNonNullElse(request == null ? settings.get(role.spark("cores")) : request, "1");
        if (limit == null || !Sizes.exceeds(wanted, limit.value())) {
            return;
        }
        String message = "Kubernetes refuses the " + role.word() + "'s pod with a CPU limit below its request of "
                + wanted + ": raise the limit, or set a lower core request";
        if (request == null) {
            limit.origin().warn(message);
        } else {
            limit.origin().fault(message);
        }
    }

    PodShape finish() {
        if (template != null) {
            container();
        }
        return shape.template(template).container(containerName).build();
    }
}
