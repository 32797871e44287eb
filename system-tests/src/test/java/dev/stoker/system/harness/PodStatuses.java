package dev.stoker.system.harness;

import dev.stoker.events.PodMarks;
import io.fabric8.kubernetes.api.model.ContainerState;
import io.fabric8.kubernetes.api.model.ContainerStateBuilder;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.ContainerStatusBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodCondition;
import io.fabric8.kubernetes.api.model.PodConditionBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The changes that a kubelet makes to a pod's status. */
public final class PodStatuses {
    private PodStatuses() {}

    /** Writes a change, again if someone else was quicker; does nothing where that pod is gone. */
    public static void report(KubernetesClient client, Pod pod, Consumer<Pod> change) {
        while (true) {
            Pod now = client.resource(pod).get();
            if (now == null
                    || !now.getMetadata().getUid().equals(pod.getMetadata().getUid())) {
                return;
            }
            change.accept(now);
            try {
                client.resource(now).updateStatus();
                return;
            } catch (KubernetesClientException e) {
                if (!isRace(e)) {
                    throw e;
                }
            }
        }
    }

    static boolean isRace(KubernetesClientException e) {
        return e.getCode() == 404 || e.getCode() == 409;
    }

    public static String sparkContainer(Pod pod) {
        return pod.getMetadata()
                .getAnnotations()
                .getOrDefault(
                        PodMarks.CONTAINER, pod.getSpec().getContainers().get(0).getName());
    }

    public static boolean hasEnded(Pod pod) {
        return List.of("Succeeded", "Failed")
                .contains(String.valueOf(pod.getStatus().getPhase()));
    }

    /** All containers run. */
    public static void running(Pod pod) {
        setAll(pod, new ContainerStateBuilder().withNewRunning(now()).build());
        pod.getStatus().setPhase("Running");
        pod.getStatus().setStartTime(now());
        condition(pod, "Ready", "True", null, null);
    }

    /** All containers wait, as for {@code ImagePullBackOff}. */
    public static void waiting(Pod pod, String reason, String message) {
        setAll(pod, new ContainerStateBuilder().withNewWaiting(message, reason).build());
    }

    /** One container ends, and with the last of them the pod. */
    public static void terminated(Pod pod, String container, int exitCode, String reason, String message) {
        if (pod.getStatus().getContainerStatuses().isEmpty()) {
            running(pod);
        }
        List<ContainerStatus> statuses = pod.getStatus().getContainerStatuses();
        for (ContainerStatus status : statuses) {
            if (status.getName().equals(container) && status.getState().getTerminated() == null) {
                var running = status.getState().getRunning();
                status.setReady(false);
                status.setState(new ContainerStateBuilder()
                        .withNewTerminated()
                        .withExitCode(exitCode)
                        .withReason(reason)
                        .withMessage(message)
                        .withStartedAt(running == null ? null : running.getStartedAt())
                        .withFinishedAt(now())
                        .endTerminated()
                        .build());
            }
        }
        condition(pod, "Ready", "False", null, null);
        if (statuses.stream().allMatch(status -> status.getState().getTerminated() != null)) {
            boolean clean = statuses.stream()
                    .allMatch(status -> status.getState().getTerminated().getExitCode() == 0);
            pod.getStatus().setPhase(clean ? "Succeeded" : "Failed");
        }
    }

    public static void condition(Pod pod, String type, String status, String reason, String message) {
        List<PodCondition> conditions = new ArrayList<>(pod.getStatus().getConditions());
        conditions.removeIf(condition -> condition.getType().equals(type));
        conditions.add(new PodConditionBuilder()
                .withType(type)
                .withStatus(status)
                .withReason(reason)
                .withMessage(message)
                .withLastTransitionTime(now())
                .build());
        pod.getStatus().setConditions(conditions);
    }

    static String now() {
        return Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
    }

    private static void setAll(Pod pod, ContainerState state) {
        pod.getStatus()
                .setContainerStatuses(pod.getSpec().getContainers().stream()
                        .map(container -> new ContainerStatusBuilder()
                                .withName(container.getName())
                                .withImage(container.getImage())
                                .withImageID("")
                                .withRestartCount(0)
                                .withReady(state.getRunning() != null)
                                .withState(state)
                                .build())
                        .toList());
    }
}
