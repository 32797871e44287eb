package dev.stoker.system.harness;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodSpecBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.util.Optional;

/** Pod Security admission in one namespace of a real control plane. */
public record PodSecurity(KubernetesClient client, String namespace) {
    public static final String VIOLATION = "violates PodSecurity \"restricted:latest\"";

    /** Enforces the level {@code restricted}, and returns once the API server goes by it. */
    public void restrict() {
        enforce("restricted");
        awaitRestricted();
    }

    public void lift() {
        enforce("privileged");
        Waits.await("a plain pod to be admitted").until(() -> refusal(plainPod()), Optional::isEmpty);
    }

    public void awaitRestricted() {
        Waits.await("a plain pod to be refused")
                .until(() -> refusal(plainPod()).orElse(""), reason -> reason.contains(VIOLATION));
    }

    /** Why the API server would not create this pod; absent where it would. Nothing is created. */
    public Optional<String> refusal(PodSpec spec) {
        Pod pod = new PodBuilder()
                .withNewMetadata()
                .withName("probe")
                .endMetadata()
                .withSpec(spec)
                .build();
        try {
            client.pods().inNamespace(namespace).resource(pod).dryRun().create();
            return Optional.empty();
        } catch (KubernetesClientException e) {
            return Optional.of(e.getMessage());
        }
    }

    private void enforce(String level) {
        String patch = "{\"metadata\":{\"labels\":{\"pod-security.kubernetes.io/enforce\":\"" + level + "\"}}}";
        client.namespaces().withName(namespace).patch(PatchContext.of(PatchType.JSON_MERGE), patch);
    }

    private static PodSpec plainPod() {
        return new PodSpecBuilder()
                .addNewContainer()
                .withName("plain")
                .withImage(Manifest.IMAGE)
                .endContainer()
                .build();
    }
}
