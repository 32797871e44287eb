package dev.stoker.spec;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gang scheduling. The submitter sets the scheduler's name and makes its PodGroup or task groups.
 *
 * @param resources the group's minimum as Kubernetes quantities; empty to derive it from driver and executors
 */
public record BatchScheduling(
        Scheduler scheduler,
        @Nullable String queue,
        @Nullable String priorityClassName,
        Map<String, String> resources) {
    public BatchScheduling {
        resources = ImmutableCopies.sorted(resources);
    }

    /** The schedulers whose groups Stoker can make. */
    public enum Scheduler {
        VOLCANO,
        KUBE_SCHEDULER,
        YUNIKORN
    }
}
