package dev.stoker.spec.conversion;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.stoker.spec.PodShape;
import dev.stoker.spec.Workload;
import dev.stoker.spec.draft.Role;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A workload as a manifest of another format can say it: with templates and arguments that need no conventions. */
final class Portable {
    private Portable() {}

    /** The template, with what is appended to the pod inside it. */
    static @Nullable JsonNode template(PodShape pod) {
        JsonNode template = pod.template();
        PodShape.Appended appended = pod.appended();
        if (template != null && appended != null) {
            ArrayNode containers = template.withArray("/spec/containers");
            for (JsonNode container : containers) {
                if (container.path("name").asText().equals(pod.container())
                        && !appended.env().isEmpty()) {
                    container.withArrayProperty("env").addAll(appended.env());
                }
            }
            containers.addAll(appended.containers());
        }
        return template;
    }

    /** Both operators leave {@code $(NAME)} to the kubelet. */
    static List<String> arguments(Workload workload) {
        return workload.arguments().stream().map(workload::inPod).toList();
    }

    /** The settings with the defaults of the manifest's operator written out. */
    static Map<String, String> settings(Workload workload) {
        Map<String, String> settings = new TreeMap<>(workload.follows().defaults());
        settings.putAll(workload.conf());
        return settings;
    }

    /** The driver's variables that have their value only where they stand after Spark's. */
    static List<String> orderedVariables(Workload workload) {
        PodShape.Appended appended = workload.driver().appended();
        return (appended == null ? List.<JsonNode>of() : appended.env())
                .stream()
                        .filter(variable -> {
                            String name = variable.path("name").asText();
                            return variable.path("value").asText().contains("$(")
                                    || name.matches("(PY)?SPARK_.*")
                                    || workload.conf().containsKey(Role.DRIVER.env(name))
                                    || workload.conf().containsKey(Role.DRIVER.kubernetes("secretKeyRef." + name));
                        })
                        .map(variable -> variable.path("name").asText())
                        .toList();
    }
}
