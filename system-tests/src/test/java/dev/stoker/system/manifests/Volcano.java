package dev.stoker.system.manifests;

import dev.stoker.system.harness.Waits;
import io.fabric8.kubernetes.client.KubernetesClient;

/** As much of Volcano as a driver needs in order to be created: the kind PodGroup. Nothing schedules its pods. */
public final class Volcano {
    private static final String POD_GROUPS = """
            apiVersion: apiextensions.k8s.io/v1
            kind: CustomResourceDefinition
            metadata: {name: podgroups.scheduling.volcano.sh}
            spec:
              group: scheduling.volcano.sh
              scope: Namespaced
              names: {kind: PodGroup, plural: podgroups}
              versions:
              - name: v1beta1
                served: true
                storage: true
                schema: {openAPIV3Schema: {type: object, x-kubernetes-preserve-unknown-fields: true}}
            """;

    private Volcano() {}

    /** Returns once the cluster serves PodGroups. */
    public static void install(KubernetesClient client) {
        client.resource(POD_GROUPS).createOr(unused -> null);
        Waits.await("the kind PodGroup")
                .ignoreExceptions()
                .until(() -> client.raw("/apis/scheduling.volcano.sh/v1beta1/namespaces/default/podgroups") != null);
    }
}
