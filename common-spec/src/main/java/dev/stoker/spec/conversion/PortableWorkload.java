package dev.stoker.spec.conversion;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.PodShape;
import dev.stoker.spec.Workload;
import dev.stoker.spec.draft.Role;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A workload as a manifest of another format can say it: with arguments and settings that need no conventions. */
final class PortableWorkload {
    private PortableWorkload() {}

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
        PodShape driver = workload.driver();
        JsonNode template = driver.template();
        if (template == null || driver.appended() == null) {
            return List.of();
        }
        List<JsonNode> variables = template.at("/spec/containers")
                .valueStream()
                .filter(container -> container.path("name").asText().equals(driver.container()))
                .flatMap(container -> container.path("env").valueStream())
                .toList();
        return variables.stream()
                .skip(variables.size() - driver.appended().variables())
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
