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
import java.util.stream.Stream;

/**
 * An object's driver pod, as the API server has it.
 *
 * @param disrupted whether it is being deleted or evicted, so that its exit code says nothing about the job
 * @param detail how it ended, if it has
 */
public record FoundDriver(String name, String uid, Origin origin, Phase phase, boolean disrupted, String detail) {
    private static final String SPARK_CONTAINER = "spark-kubernetes-driver";

    /** Who made it, and what ties it to the object. */
    public enum Origin {
        STOKER,
        /** Stoker made it with the object as its owner, and that reference was taken off. */
        ORPHANED,
        /** An owner reference or the operator's label ties it to the object. */
        OPERATOR,
        /** Only its name does, so it is never deleted. */
        NAMESAKE
    }

    /** Where its Spark container stands. */
    public enum Phase {
        PENDING,
        RUNNING,
        SUCCEEDED,
        FAILED
    }

    /** Among these pods, the driver that Stoker made for the object with this uid. */
    public static Optional<FoundDriver> ofStoker(List<Pod> pods, String uid) {
        return latest(pods.stream()
                        .filter(pod -> uid.equals(pod.getMetadata().getLabels().get(PodMarks.UID))
                                || uid.equals(pod.getMetadata().getAnnotations().get(PodMarks.OWNER)))
                        .filter(pod -> !isExecutor(pod.getMetadata())))
                .map(pod -> of(pod, isOrphaned(pod.getMetadata()) ? Origin.ORPHANED : Origin.STOKER));
    }

    /** Among pods that carry the object's name, the driver that an operator made. */
    public static Optional<FoundDriver> ofOperator(List<Pod> pods, SparkObject object) {
        return latest(pods.stream()
                        .filter(pod -> !pod.getMetadata().getLabels().containsKey(PodMarks.INSTALLATION))
                        .filter(pod -> owners(pod.getMetadata(), ApiGroup.KIND).stream()
                                .allMatch(object.uid()::equals)))
                .map(pod -> of(pod, isTied(pod.getMetadata(), object) ? Origin.OPERATOR : Origin.NAMESAKE));
    }

    public boolean ended() {
        return phase == Phase.SUCCEEDED || phase == Phase.FAILED;
    }

    static boolean hasEnded(Pod pod) {
        return of(pod, Origin.NAMESAKE).ended();
    }

    boolean madeByStoker() {
        return origin == Origin.STOKER || origin == Origin.ORPHANED;
    }

    /** A live one before an ended one, then the newest. */
    private static Optional<Pod> latest(Stream<Pod> pods) {
        return pods.min(Comparator.comparing(FoundDriver::hasEnded)
                .thenComparing(pod -> pod.getMetadata().getCreationTimestamp(), Comparator.reverseOrder()));
    }

    private static boolean isExecutor(ObjectMeta metadata) {
        String role = metadata.getLabels().get(PodMarks.ROLE);
        return role == null ? !owners(metadata, "Pod").isEmpty() : role.equals("executor");
    }

    private static boolean isOrphaned(ObjectMeta metadata) {
        return metadata.getAnnotations().containsKey(PodMarks.OWNER)
                && metadata.getOwnerReferences().isEmpty();
    }

    private static boolean isTied(ObjectMeta metadata, SparkObject object) {
        String labelled = metadata.getLabels().get(object.group().podLabel());
        return !owners(metadata, ApiGroup.KIND).isEmpty() || object.key().name().equals(labelled);
    }

    private static FoundDriver of(Pod pod, Origin origin) {
        ObjectMeta metadata = pod.getMetadata();
        PodStatus status = Objects.requireNonNullElseGet(pod.getStatus(), PodStatus::new);
        String spark = metadata.getAnnotations().getOrDefault(PodMarks.CONTAINER, SPARK_CONTAINER);
        Optional<ContainerStateTerminated> end = status.getContainerStatuses().stream()
                .filter(container -> spark.equals(container.getName()))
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
        boolean disrupted = metadata.getDeletionTimestamp() != null
                || status.getReason() != null
                || status.getConditions().stream()
                        .anyMatch(condition ->
                                "DisruptionTarget".equals(condition.getType()) && "True".equals(condition.getStatus()));
        String detail = end.map(exit -> "exit code " + exit.getExitCode()).orElse("phase " + status.getPhase());
        return new FoundDriver(metadata.getName(), metadata.getUid(), origin, phase, disrupted, detail);
    }

    private static List<String> owners(ObjectMeta metadata, String kind) {
        return metadata.getOwnerReferences().stream()
                .filter(owner -> kind.equals(owner.getKind()))
                .map(OwnerReference::getUid)
                .toList();
    }
}
