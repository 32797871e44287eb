package dev.stoker.watcher.cluster;

import dev.stoker.events.AttemptId;
import dev.stoker.events.PodMarks;
import dev.stoker.spec.PodShape;
import dev.stoker.watcher.evidence.PodFacts;
import dev.stoker.watcher.evidence.PodFacts.ContainerExit;
import dev.stoker.watcher.evidence.PodFacts.PodPhase;
import dev.stoker.watcher.evidence.PodFacts.PodRole;
import dev.stoker.watcher.evidence.Signal;
import dev.stoker.watcher.evidence.Signal.Source;
import dev.stoker.watcher.rules.DisruptionRules;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerState;
import io.fabric8.kubernetes.api.model.ContainerStateTerminated;
import io.fabric8.kubernetes.api.model.ContainerStateWaiting;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodCondition;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reduces a pod to its facts. Any part of a pod may be missing. */
public final class PodReader {
    private static final Map<String, PodRole> ROLES = Map.of("driver", PodRole.DRIVER, "executor", PodRole.EXECUTOR);

    /** Reasons for which every container waits for a while; what holds it up then is told by Events. */
    private static final Set<String> ROUTINE_WAITS = Set.of("", "ContainerCreating", "PodInitializing");

    private final ObjectMeta meta;
    private final PodSpec spec;
    private final PodStatus status;

    private PodReader(Pod pod) {
        this.meta = pod.getMetadata();
        this.spec = Objects.requireNonNullElseGet(pod.getSpec(), PodSpec::new);
        this.status = Objects.requireNonNullElseGet(pod.getStatus(), PodStatus::new);
    }

    /** Empty for a pod that is not a driver or an executor of this installation. */
    public static Optional<PodFacts> read(String installation, Pod pod) {
        Map<String, String> labels =
                Objects.requireNonNullElse(pod.getMetadata().getLabels(), Map.of());
        PodRole role = ROLES.get(labels.getOrDefault(PodMarks.ROLE, ""));
        return role == null
                ? Optional.empty()
                : PodMarks.attemptOf(installation, pod.getMetadata().getNamespace(), labels)
                        .map(id -> new PodReader(pod).facts(id, role));
    }

    /** For a pod that is known to be that attempt's driver, whatever its labels say. */
    static PodFacts readDriver(AttemptId id, Pod pod) {
        return new PodReader(pod).facts(id, PodRole.DRIVER);
    }

    private PodFacts facts(AttemptId id, PodRole role) {
        String container = sparkContainer(role);
        ContainerState spark = all(status.getContainerStatuses())
                .filter(each -> container.equals(each.getName()))
                .findFirst()
                .map(PodReader::state)
                .orElseGet(ContainerState::new);
        return new PodFacts(
                id,
                role,
                meta.getName(),
                meta.getUid(),
                version(),
                container.intern(),
                Objects.requireNonNullElse(spec.getSchedulerName(), "default-scheduler")
                        .intern(),
                StatusText.time(meta.getCreationTimestamp()),
                spec.getNodeName() == null || spec.getNodeName().isEmpty()
                        ? null
                        : spec.getNodeName().intern(),
                phase(),
                condition("Ready", "True").isPresent(),
                startedAt(spark),
                deletionBegan(),
                spark.getTerminated() == null ? null : exit(container, spark.getTerminated()),
                initFailure(),
                obstacle(),
                signals(),
                RunningRequests.of(spec));
    }

    /** Spark puts its container after the sidecars, and admission webhooks may put more after that. */
    private String sparkContainer(PodRole role) {
        List<String> names = all(spec.getContainers())
                .map(Container::getName)
                .filter(Objects::nonNull)
                .toList();
        String marked =
                meta.getAnnotations() == null ? null : meta.getAnnotations().get(PodMarks.CONTAINER);
        String usual = role == PodRole.DRIVER ? PodShape.DRIVER_CONTAINER : PodShape.EXECUTOR_CONTAINER;
        if (marked != null && names.contains(marked)) {
            return marked;
        }
        return names.isEmpty() || names.contains(usual) ? usual : names.get(names.size() - 1);
    }

    private long version() {
        try {
            return Long.parseLong(meta.getResourceVersion());
        } catch (NumberFormatException e) {
            return 0;
        }
    }

    private PodPhase phase() {
        return switch (Objects.requireNonNullElse(status.getPhase(), "")) {
            case "Succeeded" -> PodPhase.SUCCEEDED;
            case "Failed" -> PodPhase.FAILED;
            default -> PodPhase.LIVE;
        };
    }

    private @Nullable Instant startedAt(ContainerState spark) {
        if (spark.getTerminated() != null) {
            return StatusText.time(spark.getTerminated().getStartedAt());
        }
        if (spark.getRunning() == null) {
            return null;
        }
        Instant started = StatusText.time(spark.getRunning().getStartedAt());
        return started == null ? StatusText.time(meta.getCreationTimestamp()) : started;
    }

    private @Nullable Instant deletionBegan() {
        Instant deadline = StatusText.time(meta.getDeletionTimestamp());
        return deadline == null
                ? null
                : deadline.minusSeconds(Objects.requireNonNullElse(meta.getDeletionGracePeriodSeconds(), 0L));
    }

    private @Nullable ContainerExit initFailure() {
        return all(status.getInitContainerStatuses())
                .filter(each -> state(each).getTerminated() != null && !isSidecar(each.getName()))
                .map(each -> exit(each.getName(), state(each).getTerminated()))
                .filter(exit -> exit.code() != 0)
                .findFirst()
                .orElse(null);
    }

    private boolean isSidecar(String initContainer) {
        return all(spec.getInitContainers())
                .anyMatch(each ->
                        Objects.equals(each.getName(), initContainer) && "Always".equals(each.getRestartPolicy()));
    }

    private @Nullable String obstacle() {
        Optional<String> unscheduled = condition("PodScheduled", "False")
                .filter(condition -> spec.getNodeName() == null)
                .map(condition ->
                        Signal.words(StatusText.head(condition.getReason()), StatusText.head(condition.getMessage())));
        Stream<String> stuck = Stream.concat(all(status.getInitContainerStatuses()), all(status.getContainerStatuses()))
                .map(each -> state(each).getWaiting())
                .filter(waiting -> waiting != null && !ROUTINE_WAITS.contains(StatusText.head(waiting.getReason())))
                .map(PodReader::words);
        Stream<String> initializing = all(status.getInitContainerStatuses())
                .filter(each -> state(each).getRunning() != null && !isSidecar(each.getName()))
                .map(each -> "PodInitializing: the init container " + each.getName() + " is running");
        return Stream.concat(unscheduled.stream(), Stream.concat(stuck, initializing))
                .filter(words -> !words.isEmpty())
                .findFirst()
                .orElse(null);
    }

    private List<Signal> signals() {
        List<Signal> signals = new ArrayList<>();
        condition("DisruptionTarget", "True").ifPresent(found -> signals.add(signal(Source.DISRUPTION_TARGET, found)));
        condition("TerminationTarget", "True")
                .ifPresent(found -> signals.add(signal(Source.TERMINATION_TARGET, found)));
        condition("Ready", "False")
                .map(found -> signal(Source.NOT_READY, found))
                .filter(DisruptionRules::isRelevant)
                .ifPresent(signals::add);
        if (status.getReason() != null || status.getMessage() != null) {
            signals.add(new Signal(
                    Source.POD_STATUS,
                    StatusText.head(status.getReason()),
                    StatusText.head(status.getMessage()),
                    null,
                    null));
        }
        return List.copyOf(signals);
    }

    private Optional<PodCondition> condition(String type, String value) {
        return all(status.getConditions())
                .filter(condition -> type.equals(condition.getType()) && value.equals(condition.getStatus()))
                .findFirst();
    }

    private static Signal signal(Source source, PodCondition condition) {
        String reason = StatusText.head(condition.getReason());
        // Ready may have been false for long before Volcano gave its reason, so that time says nothing.
        Instant at = source == Source.NOT_READY ? null : StatusText.time(condition.getLastTransitionTime());
        return new Signal(
                source,
                reason.isEmpty() ? condition.getType() : reason,
                StatusText.head(condition.getMessage()),
                at,
                null);
    }

    private static String words(ContainerStateWaiting waiting) {
        return Signal.words(StatusText.head(waiting.getReason()), StatusText.head(waiting.getMessage()));
    }

    private static ContainerExit exit(String container, ContainerStateTerminated end) {
        return new ContainerExit(
                container,
                Objects.requireNonNullElse(end.getExitCode(), 0),
                StatusText.head(end.getReason()),
                StatusText.tail(end.getMessage()),
                StatusText.time(end.getFinishedAt()));
    }

    private static ContainerState state(ContainerStatus status) {
        return Objects.requireNonNullElseGet(status.getState(), ContainerState::new);
    }

    private static <T> Stream<T> all(@Nullable List<T> list) {
        return list == null ? Stream.empty() : list.stream();
    }
}
