package dev.stoker.spec.kubeflow;

import dev.stoker.spec.document.Field;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.kubernetes.Embedded;
import io.fabric8.kubernetes.api.model.PodSecurityContext;
import io.fabric8.kubernetes.api.model.SecurityContext;
import java.util.List;

/** Says where a field belongs that is kubeflow's, and stands at another level than its own. */
final class MisplacedFields {
    private static final List<String> OF_A_ROLE = List.of(
            ("affinity annotations configMaps coreLimit coreRequest cores dnsConfig env envFrom envSecretKeyRefs envVars gpu hostAliases hostNetwork initContainers"
                            + " javaOptions memory memoryOverhead podSecurityContext priorityClassName schedulerName secrets securityContext serviceAccount sidecars terminationGracePeriodSeconds tolerations volumeMounts")
                    .split(" "));

    private static final List<String> OF_THE_SPEC = List.of(
            "arguments deps dynamicAllocation hadoopConf hadoopConfigMap imagePullPolicy imagePullSecrets memoryOverheadFactor monitoring restartPolicy sparkConf sparkConfigMap sparkUIOptions timeToLiveSeconds volumes"
                    .split(" "));

    private MisplacedFields() {}

    static void report(Field spec) {
        OF_A_ROLE.forEach(name -> spec.misplaced(name, "driver." + name + " or executor." + name));
        spec.misplaced("instances", "executor.instances");
        KubeflowFormat.DEPENDENCIES.keySet().forEach(name -> spec.misplaced(name, "deps." + name));
        for (Role role : Role.values()) {
            Field fields = spec.get(role.word());
            OF_THE_SPEC.forEach(name -> fields.misplaced(name, "spec." + name));
            fields.misplaced("serviceAccountName", role.word() + ".serviceAccount");
            across(
                    fields,
                    role,
                    "securityContext",
                    SecurityContext.class,
                    "podSecurityContext",
                    PodSecurityContext.class);
            across(
                    fields,
                    role,
                    "podSecurityContext",
                    PodSecurityContext.class,
                    "securityContext",
                    SecurityContext.class);
        }
    }

    private static void across(
            Field fields, Role role, String field, Class<?> model, String other, Class<?> otherModel) {
        if (fields.has(field)) {
            List<String> own = Embedded.fieldsOf(model);
            Embedded.fieldsOf(otherModel).stream()
                    .filter(name -> !own.contains(name))
                    .forEach(name -> fields.get(field).misplaced(name, role.word() + "." + other + "." + name));
        }
    }
}
