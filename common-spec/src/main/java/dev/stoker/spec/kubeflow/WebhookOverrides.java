package dev.stoker.spec.kubeflow;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.draft.PodDraft;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Gives a role's fields the last word. kubeflow's webhook wrote them into a pod that Spark had built, where Stoker
 * writes them into the template that Spark starts from.
 *
 * @param variables the entries of {@code env}, as they stand in the template
 * @param sidecars likewise
 */
record WebhookOverrides(
        Field fields, PodDraft pod, Settings settings, List<ObjectNode> variables, List<ObjectNode> sidecars) {
    /** The variables that the webhook sets after {@code env}, by the field of the {@code spec} that asks for each. */
    private static final Map<String, String> SET_LAST =
            Map.of("SPARK_CONF_DIR", "sparkConfigMap", "HADOOP_CONF_DIR", "hadoopConfigMap");

    void apply(Field spec, Draft draft) {
        List<ObjectNode> effective = new ArrayList<>();
        for (ObjectNode variable : variables) {
            String later = SET_LAST.get(variable.path("name").asText());
            if (later != null && spec.get(later).word() != null) {
                if (!variable.path("value")
                        .asText()
                        .equals(settings.get(role().env(variable.path("name").asText())))) {
                    pod.origin(variable, "").ignored("spec." + later + " sets this variable, and goes first");
                }
                pod.container().withArrayProperty("env").removeIf(variable::equals);
            } else {
                effective.add(variable);
            }
        }
        if (role() == Role.DRIVER) {
            pod.append(effective.size(), sidecars.size());
        } else {
            new ExecutorVariables(pod, settings).takeEffect(effective);
            adjustExecutor();
        }
        fields.get("nodeSelector").entries().keySet().forEach(key -> selectLast(key, spec, draft));
        overrideScheduler(
                spec.get("batchScheduler").word() == null ? fields.get("schedulerName") : spec.get("batchScheduler"));
        adjustGpu(fields.get("gpu"));
    }

    private Role role() {
        return pod.role();
    }

    private void adjustExecutor() {
        Field grace = fields.get("terminationGracePeriodSeconds");
        Long seconds = grace.number(0);
        settings.put(role().kubernetes("terminationGracePeriodSeconds"), seconds == null ? null : seconds + "s", grace);
        if (!sidecars.isEmpty()) {
            // Spark puts its container last, and kubectl takes the first.
            settings.putDefault(
                    role().kubernetes("annotation.kubectl.kubernetes.io/default-container"),
                    role().container(),
                    fields.get("sidecars"));
        }
    }

    /** A selector for both roles moves into the other role's template, since Spark has one for each only from 3.3 on. */
    private void selectLast(String key, Field spec, Draft draft) {
        Settings.Setting own = settings.take(role().kubernetes("node.selector." + key));
        Field origin = fields.get("nodeSelector").get(key);
        if (own != null && !own.value().equals(origin.text())) {
            own.overriddenBy(origin);
        }
        Settings.Setting both = settings.take(Settings.NODE_SELECTOR + key);
        for (Role other : Role.values()) {
            if (both != null && !spec.get(other.word()).get("nodeSelector").has(key)) {
                draft.pod(other).pod().withObjectProperty("nodeSelector").put(key, both.value());
            }
        }
    }

    private void overrideScheduler(Field name) {
        String key = role().kubernetes("scheduler.name");
        if (name.word() != null && (settings.has(key) || settings.has("spark.kubernetes.scheduler.name"))) {
            settings.put(key, name);
        }
    }

    private void adjustGpu(Field gpu) {
        String resource = String.valueOf(gpu.get("name").word());
        if (!(pod.currentContainer().at("/resources/limits") instanceof ObjectNode limits) || !limits.has(resource)) {
            return;
        }
        String quantity = limits.get(resource).asText();
        String prefix = role().spark("resource.") + resource.substring(resource.indexOf('/') + 1);
        String amount = settings.get(prefix + ".amount");
        if (quantity.equals("0")) {
            // Even a limit of none has some clusters add a toleration for their GPU nodes.
            limits.remove(resource);
        } else if (amount != null
                && !amount.strip().equals(quantity)
                && resource.startsWith(settings.get(prefix + ".vendor") + "/")) {
            gpu.get("quantity").ignored("Spark replaces it with " + prefix + ".amount; make the two agree");
        }
    }
}
