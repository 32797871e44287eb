package dev.stoker.spec.kubeflow;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.draft.PodDraft;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;
import dev.stoker.spec.draft.SparkVolumes;
import dev.stoker.spec.kubernetes.Sizes;
import dev.stoker.spec.pod.SparkVolume;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives the executors' {@code env} the effect of standing after Spark's variables. The driver puts a template's
 * variables first, where each would lose to a namesake, and {@code $(NAME)} would find none of Spark's.
 */
final class ExecutorVariables {
    private static final Pattern REFERENCE = Pattern.compile("\\$\\$|\\$\\(([^)]*+)\\)");
    private static final String LOCAL_DIRS = "SPARK_LOCAL_DIRS";

    /** Spark's own that stand before those of {@code spark.executorEnv}. */
    private static final Set<String> EARLY = Set.of(
            "SPARK_USER",
            "SPARK_DRIVER_URL",
            "SPARK_EXECUTOR_CORES",
            "SPARK_EXECUTOR_MEMORY",
            "SPARK_APPLICATION_ID",
            "SPARK_CONF_DIR",
            "SPARK_EXECUTOR_ID",
            "SPARK_RESOURCE_PROFILE_ID");

    /** Spark's own that stand after them. */
    private static final Pattern LATE =
            Pattern.compile("SPARK_(JAVA_OPT_[0-9]+|EXECUTOR_POD_IP|EXECUTOR_POD_NAME|LOCAL_DIRS)");

    /** Spark's own that a field of the pod holds too. */
    private static final Map<String, String> POD_FIELDS = Map.of(
            "SPARK_EXECUTOR_POD_IP", "status.podIP",
            "SPARK_EXECUTOR_POD_NAME", "metadata.name",
            "SPARK_EXECUTOR_ID", "metadata.labels['spark-exec-id']",
            "SPARK_APPLICATION_ID", "metadata.labels['spark-app-selector']",
            "SPARK_RESOURCE_PROFILE_ID", "metadata.labels['spark-exec-resourceprofile-id']");

    private final PodDraft pod;
    private final Settings settings;
    private final Set<String> defined = new HashSet<>();
    private final Set<String> copied = new HashSet<>();

    ExecutorVariables(PodDraft pod, Settings settings) {
        this.pod = pod;
        this.settings = settings;
    }

    /** @param variables the last entries of the template's {@code env} */
    void takeEffect(List<ObjectNode> variables) {
        int place = pod.currentContainer().path("env").size() - variables.size();
        for (ObjectNode variable : variables) {
            for (String name : referencesIn(variable)) {
                ObjectNode copy = defined.add(name) ? copyOfSparks(name, variable) : null;
                if (copy != null) {
                    copied.add(name);
                    pod.container().withArrayProperty("env").insert(place++, copy);
                }
            }
            defined.add(variable.path("name").asText());
        }
        Map<String, ObjectNode> last = new LinkedHashMap<>();
        variables.forEach(variable -> last.put(variable.path("name").asText(), variable));
        last.forEach(this::override);
    }

    private static List<String> referencesIn(JsonNode variable) {
        return REFERENCE
                .matcher(variable.path("value").asText())
                .results()
                .map(match -> match.group(1))
                .filter(Objects::nonNull)
                .toList();
    }

    /** A variable that Spark will set, to stand before one that refers to it. */
    private @Nullable ObjectNode copyOfSparks(String name, ObjectNode referring) {
        ObjectNode copy = Trees.object().put("name", name);
        String[] secret = String.valueOf(settings.get(secretKey(name))).split(":", -1);
        String value = Objects.requireNonNullElse(settings.get(Role.EXECUTOR.env(name)), constant(name));
        if (secret.length == 2) {
            copy.withObject("/valueFrom/secretKeyRef").put("name", secret[0]).put("key", secret[1]);
        } else if (!value.isEmpty() || settings.has(Role.EXECUTOR.env(name))) {
            copy.put("value", value);
        } else if (POD_FIELDS.containsKey(name)) {
            copy.withObject("/valueFrom/fieldRef").put("fieldPath", POD_FIELDS.get(name));
        } else {
            if (EARLY.contains(name) || LATE.matcher(name).matches()) {
                pod.origin(referring, "value")
                        .warn(
                                "$(" + name
                                        + ") is not filled in: Spark sets that variable after an executor's env. Write its value out");
            }
            return null;
        }
        return copy;
    }

    /** The value of one of Spark's variables, where the manifest determines it; else empty. */
    private String constant(String name) {
        String memory = settings.get(Role.EXECUTOR.spark("memory"));
        return switch (name) {
            case "SPARK_CONF_DIR" -> "/opt/spark/conf";
            case "SPARK_EXECUTOR_CORES" -> Objects.requireNonNullElse(settings.get(Role.EXECUTOR.spark("cores")), "");
            case "SPARK_EXECUTOR_MEMORY" -> memory == null ? "" : (Sizes.bytes(memory) >> 20) + "m";
            case LOCAL_DIRS -> String.join(",", SparkVolumes.localDirs(pod, settings));
            default -> "";
        };
    }

    private void override(String name, ObjectNode variable) {
        Field origin = pod.origin(variable, "");
        for (String key : List.of(Role.EXECUTOR.env(name), secretKey(name))) {
            Settings.Setting namesake = settings.take(key);
            if (namesake != null
                    && !copied.contains(name)
                    && !namesake.value().equals(variable.path("value").asText())) {
                namesake.overriddenBy(origin);
            }
        }
        JsonNode secret = variable.at("/valueFrom/secretKeyRef");
        boolean literal = !variable.has("valueFrom");
        boolean asSparks = variable.at("/valueFrom/fieldRef/fieldPath").asText().equals(POD_FIELDS.get(name));
        boolean late = LATE.matcher(name).matches()
                || (name.equals("SPARK_CLASSPATH") && settings.has(Role.EXECUTOR.spark("extraClassPath")));
        if (asSparks || (!late && !EARLY.contains(name))) {
            return;
        }
        if (name.equals(LOCAL_DIRS)) {
            if (!literal || !mountLocalDirs(variable.path("value").asText())) {
                origin.ignored("Spark sets this variable last, to where the volumes named " + SparkVolume.LOCAL_DIR
                        + "… are mounted; mount one at that path");
            }
        } else if (!secret.isMissingNode()) {
            settings.put(
                    secretKey(name),
                    secret.path("name").asText() + ":" + secret.path("key").asText(),
                    origin);
        } else if (literal && !late && !referencesIn(variable).contains(name)) {
            settings.put(Role.EXECUTOR.env(name), variable.path("value").asText(), origin);
        } else {
            origin.ignored("Spark sets this variable after an executor's env");
        }
    }

    /** Makes Spark arrive at these scratch folders by itself; false if it cannot. */
    private boolean mountLocalDirs(String value) {
        List<String> wanted = List.of(value.split(",", -1));
        List<String> present = SparkVolumes.localDirs(pod, settings);
        if (!present.isEmpty()) {
            return Set.copyOf(present).equals(Set.copyOf(wanted));
        }
        if (Set.copyOf(wanted).size() < wanted.size() || !wanted.stream().allMatch(this::canBeMount)) {
            return false;
        }
        for (int i = 0; i < wanted.size(); i++) {
            String path = wanted.get(i);
            String name = SparkVolume.LOCAL_DIR + "env-" + (i + 1);
            Optional<JsonNode> mounted =
                    mounts().filter(mount -> pathOf(mount).equals(path)).findAny();
            if (mounted.isPresent()) {
                rename(mounted.get().path("name").asText(), name);
            } else {
                ObjectNode volume = Trees.object().put("name", name);
                volume.putObject("emptyDir");
                pod.addToPod("volumes", List.of(volume));
                pod.addToContainer(
                        "volumeMounts", List.of(Trees.object().put("name", name).put("mountPath", path)));
            }
        }
        return true;
    }

    /** A folder inside a volume cannot: a mount of its own would move the files off that volume. */
    private boolean canBeMount(String path) {
        Optional<String> volume = mounts().filter(mount -> pathOf(mount).equals(path))
                .map(mount -> mount.path("name").asText())
                .findAny();
        if (volume.isPresent()) {
            return !pod.getsFromSpark(volume.get())
                    && mounts().filter(mount -> mount.path("name").asText().equals(volume.get()))
                                    .count()
                            == 1;
        }
        return path.startsWith("/")
                && !path.contains("$")
                && Stream.concat(
                                mounts().map(ExecutorVariables::pathOf),
                                SparkVolumes.inSettings(Role.EXECUTOR, settings).stream()
                                        .map(SparkVolume::path))
                        .noneMatch(mount -> (path + "/").startsWith(mount.endsWith("/") ? mount : mount + "/"));
    }

    private void rename(String volume, String name) {
        Stream.concat(Stream.of(pod.current().path("volumes")), pod.current().findValues("volumeMounts").stream())
                .flatMap(JsonNode::valueStream)
                .filter(item -> item.path("name").asText().equals(volume))
                .forEach(item -> ((ObjectNode) item).put("name", name));
    }

    private Stream<JsonNode> mounts() {
        return pod.currentContainer().path("volumeMounts").valueStream();
    }

    private static String pathOf(JsonNode mount) {
        return mount.path("mountPath").asText();
    }

    private static String secretKey(String name) {
        return Role.EXECUTOR.kubernetes("secretKeyRef." + name);
    }
}
