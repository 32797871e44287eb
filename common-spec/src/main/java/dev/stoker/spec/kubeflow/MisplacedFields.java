package dev.stoker.spec.kubeflow;

import dev.stoker.spec.document.Field;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.kubernetes.Embedded;
import io.fabric8.kubernetes.api.model.PodSecurityContext;
import io.fabric8.kubernetes.api.model.SecurityContext;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Says where a field belongs that is kubeflow's, and stands at another level than its own. */
final class MisplacedFields {
    private static final List<String> OF_A_ROLE = List.of(
            ("affinity annotations configMaps coreLimit coreRequest cores dnsConfig env envFrom envSecretKeyRefs envVars gpu hostAliases hostNetwork initContainers"
                            + " javaOptions memory memoryOverhead podSecurityContext priorityClassName schedulerName secrets securityContext serviceAccount sidecars terminationGracePeriodSeconds tolerations volumeMounts")
                    .split(" "));

    private static final List<String> OF_THE_SPEC = List.of(
            "arguments deps dynamicAllocation hadoopConf hadoopConfigMap imagePullPolicy imagePullSecrets memoryOverheadFactor monitoring restartPolicy sparkConf sparkConfigMap sparkUIOptions timeToLiveSeconds volumes"
                    .split(" "));

    private static final Map<String, String> IN_THE_SPEC = inTheSpec();
    private static final Map<Role, Level> IN_A_ROLE =
            new TreeMap<>(Map.of(Role.DRIVER, Level.of(Role.DRIVER), Role.EXECUTOR, Level.of(Role.EXECUTOR)));

    /** Where each name belongs that stands in a role, or in one of its two security contexts. */
    private record Level(Map<String, String> role, Map<String, String> container, Map<String, String> pod) {
        static Level of(Role role) {
            Map<String, String> own = places(OF_THE_SPEC, "spec.");
            own.put("serviceAccountName", role.word() + ".serviceAccount");
            List<String> ofContainer = Embedded.fieldsOf(SecurityContext.class);
            List<String> ofPod = Embedded.fieldsOf(PodSecurityContext.class);
            Map<String, String> container = places(ofPod, role.word() + ".podSecurityContext.");
            Map<String, String> pod = places(ofContainer, role.word() + ".securityContext.");
            ofContainer.forEach(container::remove);
            ofPod.forEach(pod::remove);
            return new Level(own, container, pod);
        }
    }

    private MisplacedFields() {}

    static void report(Field spec) {
        spec.misplaced(IN_THE_SPEC);
        IN_A_ROLE.forEach((role, level) -> {
            Field fields = spec.get(role.word());
            fields.misplaced(level.role());
            fields.get("securityContext").misplaced(level.container());
            fields.get("podSecurityContext").misplaced(level.pod());
        });
    }

    private static Map<String, String> inTheSpec() {
        Map<String, String> places = places(KubeflowFormat.DEPENDENCIES.keySet(), "deps.");
        OF_A_ROLE.forEach(name -> places.put(name, "driver." + name + " or executor." + name));
        places.put("instances", "executor.instances");
        return places;
    }

    private static Map<String, String> places(Collection<String> names, String prefix) {
        return names.stream()
                .collect(Collectors.toMap(name -> name, name -> prefix + name, (first, second) -> first, HashMap::new));
    }
}
