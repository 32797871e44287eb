package dev.stoker.sandbox.node;

import dev.stoker.sandbox.container.PodData;
import io.fabric8.kubernetes.api.model.BindingBuilder;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.DeleteOptionsBuilder;
import io.fabric8.kubernetes.api.model.EventBuilder;
import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.PodStatus;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The node's calls to the API server. A write names its pod's uid, so that it never hits a successor of that name. */
final class NodeApiClient implements PodData {
    /** The answers for a pod that is gone or replaced. */
    private static final Set<Integer> NO_SUCH_POD = Set.of(404, 409, 422);

    private final KubernetesClient client;

    NodeApiClient(KubernetesClient client) {
        this.client = client;
    }

    @Override
    public Optional<Map<String, byte[]>> read(Kind kind, String namespace, String name) {
        if (kind == Kind.SECRET) {
            Secret secret =
                    client.secrets().inNamespace(namespace).withName(name).get();
            return Optional.ofNullable(secret).map(found -> decoded(found.getData()));
        }
        ConfigMap configMap =
                client.configMaps().inNamespace(namespace).withName(name).get();
        return Optional.ofNullable(configMap).map(found -> {
            Map<String, byte[]> entries = decoded(found.getBinaryData());
            found.getData().forEach((key, text) -> entries.put(key, text.getBytes(StandardCharsets.UTF_8)));
            return entries;
        });
    }

    Optional<Node> node(String name) {
        return Optional.ofNullable(client.nodes().withName(name).get());
    }

    /** Merges a status into the pod's, keeping the conditions that others wrote. False if the pod is gone. */
    boolean report(Pod pod, PodStatus status) {
        Pod patch = new PodBuilder()
                .withNewMetadata()
                .withUid(pod.getMetadata().getUid())
                .endMetadata()
                .withStatus(status)
                .build();
        return unlessGone(() -> client.pods()
                .resource(pod)
                .subresource("status")
                .patch(
                        PatchContext.of(PatchType.STRATEGIC_MERGE),
                        client.getKubernetesSerialization().asJson(patch)));
    }

    void bind(Pod pod, String node) {
        Object binding = new BindingBuilder()
                .withNewMetadata()
                .withName(pod.getMetadata().getName())
                .withUid(pod.getMetadata().getUid())
                .endMetadata()
                .withNewTarget()
                .withKind("Node")
                .withName(node)
                .endTarget()
                .build();
        unlessGone(() -> client.raw(path(pod) + "/binding", "POST", binding));
    }

    /** Ends a pod's grace period. */
    void remove(Pod pod) {
        Object options = new DeleteOptionsBuilder()
                .withGracePeriodSeconds(0L)
                .withNewPreconditions(null, pod.getMetadata().getUid())
                .build();
        unlessGone(() -> client.raw(path(pod), "DELETE", options));
    }

    void warn(Pod pod, String reason, String message, String time) {
        ObjectMeta metadata = pod.getMetadata();
        client.resource(new EventBuilder()
                        .withNewMetadata()
                        .withNamespace(metadata.getNamespace())
                        .withGenerateName("pod-" + metadata.getUid() + ".")
                        .endMetadata()
                        .withNewInvolvedObject()
                        .withApiVersion("v1")
                        .withKind("Pod")
                        .withNamespace(metadata.getNamespace())
                        .withName(metadata.getName())
                        .withUid(metadata.getUid())
                        .endInvolvedObject()
                        .withNewSource("kubelet", LocalNode.NAME)
                        .withType("Warning")
                        .withReason(reason)
                        .withMessage(message)
                        .withCount(1)
                        .withFirstTimestamp(time)
                        .withLastTimestamp(time)
                        .build())
                .create();
    }

    private static boolean unlessGone(Runnable call) {
        try {
            call.run();
            return true;
        } catch (KubernetesClientException e) {
            if (NO_SUCH_POD.contains(e.getCode())) {
                return false;
            }
            throw e;
        }
    }

    private static String path(Pod pod) {
        return "/api/v1/namespaces/" + pod.getMetadata().getNamespace() + "/pods/"
                + pod.getMetadata().getName();
    }

    private static Map<String, byte[]> decoded(Map<String, String> base64) {
        Map<String, byte[]> entries = new HashMap<>();
        base64.forEach((key, value) -> entries.put(key, Base64.getMimeDecoder().decode(value)));
        return entries;
    }
}
