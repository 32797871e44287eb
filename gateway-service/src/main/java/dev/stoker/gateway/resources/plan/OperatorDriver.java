package dev.stoker.gateway.resources.plan;

import dev.stoker.events.PodMarks;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.SparkObject;
import io.fabric8.kubernetes.api.model.ContainerState;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodStatus;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * A driver pod that an operator left behind.
 *
 * @param proven whether an owner reference or the operator's label ties it to the object, and not its name alone; no
 *     other is ever deleted
 * @param detail how it ended, if it has
 */
public record OperatorDriver(String name, String uid, Phase phase, boolean proven, String detail) {
    private static final String SPARK_CONTAINER = "spark-kubernetes-driver";

    /** Where its Spark container stands. */
    public enum Phase {
        PENDING,
        RUNNING,
        SUCCEEDED,
        FAILED
    }

    /** Among pods that carry the object's name, its driver: a live one before an ended one, then the newest. */
    public static Optional<OperatorDriver> among(List<Pod> pods, SparkObject object) {
        return pods.stream()
                .filter(pod -> !pod.getMetadata().getLabels().containsKey(PodMarks.INSTALLATION))
                .filter(pod -> owners(pod.getMetadata()).stream().allMatch(object.uid()::equals))
                .sorted(Comparator.comparing((Pod pod) -> pod.getMetadata().getCreationTimestamp())
                        .reversed())
                .map(pod -> of(pod, object))
                .min(Comparator.comparing(OperatorDriver::ended));
    }

    public boolean ended() {
        return phase == Phase.SUCCEEDED || phase == Phase.FAILED;
    }

    private static OperatorDriver of(Pod pod, SparkObject object) {
        ObjectMeta metadata = pod.getMetadata();
        PodStatus status = Objects.requireNonNullElseGet(pod.getStatus(), PodStatus::new);
        boolean proven = !owners(metadata).isEmpty()
                || object.key()
                        .name()
                        .equals(metadata.getLabels().get(object.group().podLabel()));
        Optional<ContainerStateTerminated> end = status.getContainerStatuses().stream()
                .filter(container -> SPARK_CONTAINER.equals(container.getName()))
                .map(ContainerStatus::getState)
                .filter(Objects::nonNull)
                .findFirst()
                .map(ContainerState::getTerminated);
        Phase phase = end.map(exit -> Objects.equals(exit.getExitCode(), 0) ? Phase.SUCCEEDED : Phase.FAILED)
                .orElseGet(() -> switch (String.valueOf(status.getPhase())) {
                    case "Succeeded" -> Phase.SUCCEEDED;
                    case "Failed" -> Phase.FAILED;
                    case "Running" -> Phase.RUNNING;
                    default -> Phase.PENDING;
                });
        String detail = end.map(exit -> "exit code " + exit.getExitCode()).orElse("phase " + status.getPhase());
        return new OperatorDriver(metadata.getName(), metadata.getUid(), phase, proven, detail);
    }

    private static List<String> owners(ObjectMeta metadata) {
        return metadata.getOwnerReferences().stream()
                .filter(owner -> ApiGroup.KIND.equals(owner.getKind()))
                .map(OwnerReference::getUid)
                .toList();
    }
}
