package dev.stoker.system.harness;

import dev.stoker.events.PodMarks;
import io.fabric8.kubernetes.api.model.EventBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.Map;
import java.util.UUID;

/** Creates the pods and Events that would come from Spark, an operator or a scheduler. */
public final class StandIns {
    private final KubernetesClient client;

    public StandIns(KubernetesClient client) {
        this.client = client;
    }

    /** A driver pod that the submitter has not made. It runs until it is ended. */
    public Pod driver(String namespace, String name, Map<String, String> labels) {
        return client.resource(pod(namespace, name, "driver", labels, "run").build())
                .create();
    }

    /** An executor pod of this driver, labelled and owned as by Spark, that follows a {@link Script}. */
    public Pod executor(Pod driver, int id, String script) {
        String name = "exec-" + driver.getMetadata().getUid().substring(0, 8) + "-" + id;
        Pod executor = pod(
                        driver.getMetadata().getNamespace(),
                        name,
                        "executor",
                        driver.getMetadata().getLabels(),
                        script)
                .editMetadata()
                .addToLabels("spark-exec-id", Integer.toString(id))
                .addToAnnotations(PodMarks.CONTAINER, "spark-kubernetes-executor")
                .addNewOwnerReference()
                .withApiVersion("v1")
                .withKind("Pod")
                .withName(driver.getMetadata().getName())
                .withUid(driver.getMetadata().getUid())
                .withController(true)
                .endOwnerReference()
                .endMetadata()
                .build();
        return client.resource(executor).create();
    }

    /** Writes a Kubernetes Event of type Warning about the pod. */
    public void warn(Pod pod, String reason, String message) {
        client.resource(new EventBuilder()
                        .withNewMetadata()
                        .withNamespace(pod.getMetadata().getNamespace())
                        .withName(UUID.randomUUID().toString())
                        .endMetadata()
                        .withNewInvolvedObject()
                        .withApiVersion("v1")
                        .withKind("Pod")
                        .withNamespace(pod.getMetadata().getNamespace())
                        .withName(pod.getMetadata().getName())
                        .withUid(pod.getMetadata().getUid())
                        .endInvolvedObject()
                        .withType("Warning")
                        .withReason(reason)
                        .withMessage(message)
                        .withCount(1)
                        .withFirstTimestamp(PodStatuses.now())
                        .withLastTimestamp(PodStatuses.now())
                        .build())
                .create();
    }

    private static PodBuilder pod(
            String namespace, String name, String role, Map<String, String> labels, String script) {
        return new PodBuilder()
                .withNewMetadata()
                .withNamespace(namespace)
                .withName(name)
                .addToLabels(labels)
                .addToLabels(PodMarks.ROLE, role)
                .addToAnnotations(Script.ANNOTATION, script)
                .endMetadata()
                .withNewSpec()
                .withRestartPolicy("Never")
                .addNewContainer()
                .withName("spark-kubernetes-" + role)
                .withImage(Manifest.IMAGE)
                .endContainer()
                .endSpec();
    }
}
