package dev.stoker.sandbox.node;

import dev.stoker.sandbox.container.SparkRuntime;
import dev.stoker.sandbox.process.Ports;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerState;
import io.fabric8.kubernetes.api.model.ContainerStateBuilder;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.ContainerStatusBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodCondition;
import io.fabric8.kubernetes.api.model.PodConditionBuilder;
import io.fabric8.kubernetes.api.model.PodStatus;
import io.fabric8.kubernetes.api.model.PodStatusBuilder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The status that a kubelet would write for a pod at one moment. */
record PodStatuses(Pod pod, Instant now) {
    static final String NOT_RUN = "The sandbox runs only a pod's Spark container.";
    private static final int KILLED = 137;

    /** The container that is run: Spark's, or else the first, which then says why it is not. */
    static Container mainContainer(Pod pod) {
        List<Container> all = pod.getSpec().getContainers();
        return all.stream().filter(SparkRuntime::isSpark).findFirst().orElse(all.get(0));
    }

    static String phase(Pod pod) {
        return pod.getStatus() == null
                ? "Pending"
                : Objects.requireNonNullElse(pod.getStatus().getPhase(), "Pending");
    }

    static boolean isFinished(Pod pod) {
        return Set.of("Succeeded", "Failed").contains(phase(pod));
    }

    String time() {
        return now.truncatedTo(ChronoUnit.SECONDS).toString();
    }

    PodStatus unschedulable(String message) {
        return new PodStatusBuilder()
                .withConditions(condition("PodScheduled", false, "Unschedulable", message))
                .build();
    }

    PodStatus waiting(String reason, @Nullable String message) {
        return status(
                "Pending",
                new ContainerStateBuilder().withNewWaiting(message, reason).build());
    }

    PodStatus running() {
        return status(
                "Running", new ContainerStateBuilder().withNewRunning(time()).build());
    }

    /** Without a start time, the container never ran. */
    PodStatus ended(int exitCode, @Nullable String message, @Nullable String startedAt) {
        String reason = startedAt == null ? "StartError" : exitCode == 0 ? "Completed" : "Error";
        return status(exitCode == 0 ? "Succeeded" : "Failed", terminated(exitCode, reason, message, startedAt));
    }

    /** For a pod that was running when the sandbox stopped. */
    PodStatus shutDown() {
        String message = "Pod was terminated in response to imminent node shutdown.";
        String startedAt = pod.getStatus() == null ? null : pod.getStatus().getStartTime();
        return status("Failed", terminated(KILLED, "Error", null, startedAt))
                .edit()
                .withReason("Terminated")
                .withMessage(message)
                .addToConditions(condition("DisruptionTarget", true, "TerminationByKubelet", message))
                .build();
    }

    private PodStatus status(String phase, ContainerState main) {
        boolean ready = main.getRunning() != null;
        Container spark = mainContainer(pod);
        ContainerState skipped = terminated(0, "Completed", NOT_RUN, time());
        boolean first = pod.getStatus() == null || pod.getStatus().getStartTime() == null;
        return new PodStatusBuilder()
                .withPhase(phase)
                .withHostIP(Ports.LOOPBACK)
                .withPodIP(Ports.LOOPBACK)
                .withStartTime(first ? time() : null)
                .withConditions(
                        condition("Initialized", true, null, null),
                        condition("ContainersReady", ready, null, null),
                        condition("Ready", ready, null, null))
                .withInitContainerStatuses(pod.getSpec().getInitContainers().stream()
                        .map(container -> container(container, skipped))
                        .toList())
                .withContainerStatuses(pod.getSpec().getContainers().stream()
                        .map(container -> container(container, container.equals(spark) ? main : skipped))
                        .toList())
                .build();
    }

    private ContainerState terminated(
            int exitCode, String reason, @Nullable String message, @Nullable String startedAt) {
        return new ContainerStateBuilder()
                .withNewTerminated()
                .withExitCode(exitCode)
                .withReason(reason)
                .withMessage(message)
                .withStartedAt(startedAt)
                .withFinishedAt(time())
                .endTerminated()
                .build();
    }

    private static ContainerStatus container(Container container, ContainerState state) {
        return new ContainerStatusBuilder()
                .withName(container.getName())
                .withImage(Objects.requireNonNullElse(container.getImage(), ""))
                .withImageID("")
                .withReady(state.getRunning() != null)
                .withStarted(state.getRunning() != null)
                .withRestartCount(0)
                .withState(state)
                .build();
    }

    private PodCondition condition(String type, boolean holds, @Nullable String reason, @Nullable String message) {
        return new PodConditionBuilder()
                .withType(type)
                .withStatus(holds ? "True" : "False")
                .withReason(reason)
                .withMessage(message)
                .withLastTransitionTime(time())
                .build();
    }
}
