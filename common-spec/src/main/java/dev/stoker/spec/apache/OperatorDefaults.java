package dev.stoker.spec.apache;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.Conventions;
import dev.stoker.spec.Policy;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.draft.PodDraft;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;
import dev.stoker.spec.pod.PodRules;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What Apache's operator gives every application that does not say otherwise. */
final class OperatorDefaults {
    private OperatorDefaults() {}

    static void apply(Draft draft, Policy policy) {
        Map<String, String> defaults = new HashMap<>();
        if (draft.getsOperatorDefaults()) {
            defaults.put("spark.authenticate", "true");
            defaults.put("spark.io.encryption.enabled", "true");
            defaults.put(Role.DRIVER.kubernetes("annotateExitException"), "true");
            defaults.put(Role.EXECUTOR.kubernetes("useDriverPodIP"), "true");
            if (policy.restart() == Policy.Restart.NEVER && !draft.settings().isTrue(Settings.DYNAMIC_ALLOCATION)) {
                defaults.put(Settings.DELETE_EXECUTORS, "false");
            }
            forbidEscalation(draft.pod(Role.DRIVER));
        }
        draft.conventions(new Conventions(true, false, defaults));
    }

    private static void forbidEscalation(PodDraft driver) {
        driver.container();
        for (String list : List.of("initContainers", "containers")) {
            for (JsonNode container : driver.current().path(list)) {
                if (!PodRules.isPrivileged(container)) {
                    ((ObjectNode) container)
                            .withObjectProperty("securityContext")
                            .putIfAbsent("allowPrivilegeEscalation", BooleanNode.FALSE);
                }
            }
        }
    }
}
