package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.Workload;
import dev.stoker.spec.draft.Role;
import java.util.Map;

/** In Spark a setting beats a pod template. A default setting must not, since the template comes from the manifest. */
final class TemplatePrecedence {
    private static final String K = "spark.kubernetes.";

    private TemplatePrecedence() {}

    static void apply(Map<String, String> defaults, Workload workload, RolePod driver, RolePod executor) {
        yieldTo(driver, Role.DRIVER, defaults, workload);
        yieldTo(executor, Role.EXECUTOR, defaults, workload);
    }

    private static void yieldTo(RolePod pod, Role role, Map<String, String> defaults, Workload workload) {
        if (pod.namesServiceAccount()) {
            defaults.remove(role.serviceAccount());
        }
        pod.container()
                .path("env")
                .forEach(variable ->
                        defaults.remove(role.env(variable.path("name").asText())));
        pod.pod().at("/metadata/labels").forEachEntry((key, value) -> defaults.remove(role.kubernetes("label." + key)));
        pod.pod()
                .at("/metadata/annotations")
                .forEachEntry((key, value) -> defaults.remove(role.kubernetes("annotation." + key)));
        pod.spec()
                .path("nodeSelector")
                .forEachEntry((key, value) -> restate("node.selector." + key, value, role, defaults, workload));
        if (pod.spec().hasNonNull("schedulerName")) {
            restate("scheduler.name", pod.spec().get("schedulerName"), role, defaults, workload);
        }
    }

    /** A default for both roles stays for the other one, and the role's own setting goes before it. */
    private static void restate(
            String name, JsonNode value, Role role, Map<String, String> defaults, Workload workload) {
        defaults.remove(role.kubernetes(name));
        if (defaults.containsKey(K + name) && !workload.conf().containsKey(K + name)) {
            defaults.put(role.kubernetes(name), value.asText());
        }
    }
}
