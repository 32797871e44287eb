package dev.stoker.watcher.evidence;

import dev.stoker.events.AttemptId;
import dev.stoker.events.Launch;
import dev.stoker.events.ResourceRequests;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What matters of one version of a driver or executor pod.
 *
 * @param container the name of its Spark container
 * @param scheduler the scheduler that it asks for
 * @param startedAt when the Spark container started
 * @param deletionBegan when its deletion was asked for, which is a grace period before its deletion timestamp
 * @param exit how the Spark container ended
 * @param initFailure how an init container failed
 * @param obstacle what its status says that it waits for
 * @param signals the conditions and the status reason that may tell of a disruption
 */
@RecordBuilder
public record PodFacts(
        AttemptId id,
        PodRole role,
        String name,
        String uid,
        long version,
        String container,
        String scheduler,
        @Nullable Instant createdAt,
        @Nullable String node,
        PodPhase phase,
        boolean ready,
        @Nullable Instant startedAt,
        @Nullable Instant deletionBegan,
        @Nullable ContainerExit exit,
        @Nullable ContainerExit initFailure,
        @Nullable String obstacle,
        List<Signal> signals,
        ResourceRequests requests) {

    public enum PodRole {
        DRIVER,
        EXECUTOR
    }

    /** A pod's phase, as far as it decides anything. */
    public enum PodPhase {
        LIVE,
        SUCCEEDED,
        FAILED
    }

    /**
     * How a container ended.
     *
     * @param message its termination message, which for Stoker's pods is the end of the log
     */
    public record ContainerExit(
            String container,
            int code,
            String reason,
            @Nullable String message,
            @Nullable Instant at) {}

    /** A driver that was created, and that this watcher never saw. */
    public static PodFacts unseen(Launch launch) {
        return PodFactsBuilder.builder()
                .id(launch.id())
                .role(PodRole.DRIVER)
                .name(launch.podName())
                .uid(launch.podUid())
                .container("")
                .scheduler("")
                .phase(PodPhase.LIVE)
                .signals(List.of())
                .requests(ResourceRequests.NONE)
                .build();
    }

    public boolean isDriverOf(AttemptId attempt) {
        return role == PodRole.DRIVER && id.equals(attempt);
    }

    public String path() {
        return id.namespace() + "/" + name;
    }

    /** Whether the Spark container has ended, or the pod has without it. */
    public boolean hasEnded() {
        return exit != null || phase != PodPhase.LIVE;
    }
}
