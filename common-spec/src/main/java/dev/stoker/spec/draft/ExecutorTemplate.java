package dev.stoker.spec.draft;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.pod.PodRules;

/**
 * Keeps what the manifest says of its executors from being lost. The driver builds them from their template, and
 * overwrites some of it from settings, differently in each release. So the settings are made to agree, and where there
 * is none the field gets a warning.
 */
final class ExecutorTemplate {
    private final PodDraft pod;
    private final Settings settings;

    ExecutorTemplate(PodDraft pod, Settings settings) {
        this.pod = pod;
        this.settings = settings;
    }

    void protect(Field sparkVersion) {
        JsonNode spec = pod.current();
        JsonNode container = pod.currentContainer();
        if (spec.isMissingNode() || !settings.startsExecutors()) {
            return;
        }
        if (String.valueOf(sparkVersion.word()).startsWith("2.")) {
            sparkVersion.warn(
                    "Spark 2 reads no pod template, so its executors get only what Spark settings say, and none of env, volumeMounts, configMaps, tolerations, sidecars and the like: use Spark 3.0 or later");
        }
        // From Spark 4.1 on.
        agree(spec, "terminationGracePeriodSeconds", Role.EXECUTOR.kubernetes("terminationGracePeriodSeconds"), "s");
        // Spark looks only at the older field serviceAccount, and else gives executors the driver's account.
        if (!spec.path("serviceAccountName").asText().isBlank()) {
            agree(spec, "serviceAccountName", Role.EXECUTOR.serviceAccount(), "");
        }
        // From Spark 4.3 on it is false unless a setting says otherwise.
        JsonNode security = container.path("securityContext");
        if (security.path("allowPrivilegeEscalation").asBoolean() || PodRules.isPrivileged(container)) {
            settings.putDefault(
                    Role.EXECUTOR.kubernetes("securityContext.allowPrivilegeEscalation"),
                    "true",
                    pod.origin(security, ""));
        }
        if (spec.has("hostname")) {
            pod.origin(spec, "hostname").ignored("Spark gives each executor its pod's name");
        }
        if (!container.path("resizePolicy").isEmpty()) {
            pod.origin(container, "resizePolicy")
                    .warn("Spark 4.3 adds one of its own, and Kubernetes then refuses the executors: remove it there");
        }
        if (settings.isTrue("spark.decommission.enabled")) {
            protectHooks(container.path("lifecycle"));
        }
    }

    private void agree(JsonNode spec, String field, String key, String unit) {
        if (spec.has(field)) {
            settings.putDefault(key, spec.get(field).asText() + unit, pod.origin(spec, field));
        }
    }

    /** Spark replaces all hooks with one preStop, of which a setting names the program. */
    private void protectHooks(JsonNode hooks) {
        JsonNode command = hooks.at("/preStop/exec/command");
        String key = "spark.kubernetes.decommission.script";
        if (command.size() == 1) {
            settings.putDefault(key, command.get(0).asText(), pod.origin(hooks, "preStop"));
        }
        hooks.fieldNames().forEachRemaining(hook -> {
            if (!hook.equals("preStop")
                    || command.size() != 1
                    || !command.get(0).asText().equals(settings.get(key))) {
                pod.origin(hooks, hook)
                        .ignored(
                                "with spark.decommission.enabled, Spark replaces the executors' hooks with a preStop that runs "
                                        + key + "; do its work in that script or in an init container");
            }
        });
    }
}
