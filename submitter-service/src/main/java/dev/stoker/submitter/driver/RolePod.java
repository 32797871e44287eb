package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.PodMarks;
import dev.stoker.spec.PodShape;
import java.util.List;

/**
 * The driver's pod or the executors' template while it is being put together.
 *
 * @param container the Spark container inside {@code pod}
 */
record RolePod(ObjectNode pod, ObjectNode container) {
    private static final String LOCAL_DIR = "spark-local-dir-";

    /** The manifest's template, or an empty one, with Stoker's defaults where it is silent. */
    static RolePod of(PodShape shape) {
        ObjectNode pod =
                shape.template() instanceof ObjectNode template ? template : JsonNodeFactory.instance.objectNode();
        pod.put("apiVersion", "v1").put("kind", "Pod");
        ObjectNode spec = pod.withObjectProperty("spec");
        if (!spec.hasNonNull("enableServiceLinks")) {
            // Every driver has a Service, so a busy namespace would overflow each container's environment.
            spec.put("enableServiceLinks", false);
        }
        ArrayNode containers = spec.withArrayProperty("containers");
        ObjectNode container = containers.objectNode().put("name", shape.container());
        for (int i = 0; i < containers.size(); i++) {
            if (containers.get(i).path("name").asText().equals(shape.container())) {
                container = (ObjectNode) containers.remove(i);
                break;
            }
        }
        containers.add(container);
        JsonEdits.putIfAbsent(container, "terminationMessagePolicy", "FallbackToLogsOnError");
        RolePod role = new RolePod(pod, container);
        role.annotate(PodMarks.CONTAINER, shape.container());
        return role;
    }

    ObjectNode spec() {
        return pod.withObjectProperty("spec");
    }

    void annotate(String key, String value) {
        pod.withObjectProperty("metadata").withObjectProperty("annotations").put(key, value);
    }

    void label(String key, String value) {
        pod.withObjectProperty("metadata").withObjectProperty("labels").put(key, value);
    }

    boolean namesServiceAccount() {
        return spec().hasNonNull("serviceAccountName") || spec().hasNonNull("serviceAccount");
    }

    boolean setsVariable(String name) {
        return container.path("env").valueStream().anyMatch(variable -> name.equals(nameOf(variable)));
    }

    /**
     * Adds what Spark's builder made from an empty pod. That equals what it would have made from this template, which
     * it could load only through a temporary file that it never deletes.
     *
     * @param localDirsInSettings whether the builder's scratch volumes come from the settings, and are not its default
     */
    void add(ObjectNode builtPod, ObjectNode builtContainer, boolean localDirsInSettings) {
        // The one step that looks at the template: scratch volumes that it mounts replace the default one.
        boolean ownLocalDirs = !localDirs().isEmpty();
        if (ownLocalDirs && !localDirsInSettings) {
            builtPod.withObjectProperty("spec").withArrayProperty("volumes").removeIf(RolePod::isLocalDir);
            builtContainer.withArrayProperty("volumeMounts").removeIf(RolePod::isLocalDir);
        }
        builtContainer.remove("name");
        JsonEdits.overlay(pod, builtPod);
        JsonEdits.overlay(container, builtContainer);
        if (ownLocalDirs) {
            // The step comes last, so its variable does too.
            ArrayNode variables = container.withArrayProperty("env");
            ((ObjectNode) variables.get(variables.size() - 1)).put("value", String.join(",", localDirs()));
        }
    }

    /** Moves entries of the template behind all that has been added to their lists since. */
    void moveToEnd(PodShape shape) {
        PodShape.Appended appended = shape.appended();
        JsonNode template = shape.template();
        if (appended == null || template == null) {
            return;
        }
        for (JsonNode own : template.at("/spec/containers")) {
            if (nameOf(own).equals(shape.container())) {
                rotate(container.withArrayProperty("env"), own.path("env").size(), appended.variables());
            }
        }
        ArrayNode containers = spec().withArrayProperty("containers");
        rotate(containers, containers.size() - 1, appended.containers());
    }

    private static void rotate(ArrayNode list, int end, int count) {
        for (int i = 0; i < count; i++) {
            list.add(list.remove(end - count));
        }
    }

    /** Mounts one entry of a ConfigMap or a Secret as a file in a folder. */
    void mount(String volumeName, JsonNode source, String key, String folder, String file) {
        ObjectNode volume = spec().withArrayProperty("volumes").addObject().put("name", volumeName);
        ObjectNode reference = source.path("kind").asText().equals("Secret")
                ? volume.putObject("secret").put("secretName", JsonEdits.nameOf(source))
                : volume.putObject("configMap").put("name", JsonEdits.nameOf(source));
        reference.putArray("items").addObject().put("key", key).put("path", file);
        container
                .withArrayProperty("volumeMounts")
                .addObject()
                .put("name", volumeName)
                .put("mountPath", folder);
    }

    private List<String> localDirs() {
        return container
                .path("volumeMounts")
                .valueStream()
                .filter(RolePod::isLocalDir)
                .map(mount -> mount.path("mountPath").asText())
                .toList();
    }

    private static boolean isLocalDir(JsonNode volumeOrMount) {
        return nameOf(volumeOrMount).startsWith(LOCAL_DIR);
    }

    private static String nameOf(JsonNode item) {
        return item.path("name").asText();
    }
}
