package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.Workload;
import java.util.Map;

/** In Spark a setting beats a pod template. A default setting must not, since the template is the manifest's word. */
final class TemplateFirst {
    private static final String K = "spark.kubernetes.";

    private TemplateFirst() {}

    static void apply(Map<String, String> defaults, Workload workload, RolePod driver, RolePod executor) {
        yieldTo(driver, "driver", K + "driverEnv.", defaults, workload);
        yieldTo(executor, "executor", "spark.executorEnv.", defaults, workload);
    }

    private static void yieldTo(
            RolePod pod, String role, String envPrefix, Map<String, String> defaults, Workload workload) {
        String own = K + role + ".";
        if (pod.namesServiceAccount()) {
            defaults.remove(K + "authenticate." + role + ".serviceAccountName");
        }
        pod.container()
                .path("env")
                .forEach(variable ->
                        defaults.remove(envPrefix + variable.path("name").asText()));
        pod.pod().at("/metadata/labels").forEachEntry((key, value) -> defaults.remove(own + "label." + key));
        pod.pod().at("/metadata/annotations").forEachEntry((key, value) -> defaults.remove(own + "annotation." + key));
        pod.spec()
                .path("nodeSelector")
                .forEachEntry((key, value) -> restate("node.selector." + key, value, own, defaults, workload));
        if (pod.spec().hasNonNull("schedulerName")) {
            restate("scheduler.name", pod.spec().get("schedulerName"), own, defaults, workload);
        }
    }

    /** A default for both roles stays for the other one, and the role's own setting goes before it. */
    private static void restate(
            String name, JsonNode value, String own, Map<String, String> defaults, Workload workload) {
        defaults.remove(own + name);
        if (defaults.containsKey(K + name) && !workload.conf().containsKey(K + name)) {
            defaults.put(own + name, value.asText());
        }
    }
}
