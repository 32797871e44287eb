package dev.stoker.watcher.tracking;

import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ExecutorCounts.Phase;
import dev.stoker.events.ExecutorExit;
import dev.stoker.events.ResourceRequests;
import dev.stoker.watcher.evidence.PodFacts;
import dev.stoker.watcher.rules.ExecutorExits;
import dev.stoker.watcher.rules.PendingReason;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One attempt's executors: the live ones, totals of the ended ones, and the names of the last few of those.
 *
 * <p>An executor that Spark removed is in no total. Neither is one that fails after its driver has ended, as all do,
 * unless it ran out of memory.
 */
final class ExecutorCounter {
    static final int MAX_ENDED_NAMES = 50;

    private final Set<TrackedPod> live = new LinkedHashSet<>();
    private final Set<TrackedPod> leaving = new HashSet<>();
    private final Set<TrackedPod> counted = new HashSet<>();
    private final Map<String, Phase> ended = new LinkedHashMap<>();
    private final List<ExecutorExit> exits = new ArrayList<>();
    private @Nullable TrackedPod driver;
    private long succeeded;
    private long failed;
    private long preempted;

    void review(TrackedPod pod, Instant now) {
        if (pod.facts().role() == PodFacts.PodRole.DRIVER) {
            driver = pod;
        } else if (!pod.isOver()) {
            live.add(pod);
        } else if (!counted.contains(pod)) {
            live.remove(pod);
            leaving.add(pod);
            count(pod, now);
        }
    }

    /** A deleted one stays uncounted, since a late Event may still show that it was preempted. */
    private void count(TrackedPod pod, Instant now) {
        if (pod.preemption().isPresent()) {
            preempted++;
            remember(ExecutorExits.ofDisruption(pod.facts(), pod.preemption().get()));
            settle(pod, Phase.FAILED);
        } else if (pod.hasSucceeded()) {
            succeeded++;
            settle(pod, Phase.COMPLETED);
        } else if (ExecutorExits.ranOutOfMemory(pod.facts()) || (pod.hasFailed() && !isDriverOver())) {
            failed++;
            remember(ExecutorExits.ofFailure(pod.facts(), pod.outcome().orElse(null), now));
            settle(pod, Phase.FAILED);
        } else if (pod.hasFailed()) {
            settle(pod, Phase.COMPLETED);
        } else {
            name(pod, Phase.COMPLETED);
        }
    }

    private void remember(ExecutorExit exit) {
        exits.add(exit);
        if (exits.size() > ExecutorExit.MAX_KEPT) {
            exits.remove(0);
        }
    }

    private void settle(TrackedPod pod, Phase phase) {
        leaving.remove(pod);
        counted.add(pod);
        name(pod, phase);
    }

    private void name(TrackedPod pod, Phase phase) {
        ended.put(pod.facts().name(), phase);
        if (ended.size() > MAX_ENDED_NAMES) {
            ended.remove(ended.keySet().iterator().next());
        }
    }

    void forget(TrackedPod pod) {
        leaving.remove(pod);
        counted.remove(pod);
        if (pod.equals(driver)) {
            driver = null;
        }
    }

    /** For a new epoch: what ended before it is in the earlier leader's totals. */
    void resetTotals() {
        succeeded = 0;
        failed = 0;
        preempted = 0;
    }

    boolean isEmpty() {
        return driver == null && live.isEmpty() && leaving.isEmpty() && counted.isEmpty();
    }

    /** Whether gc may hold counts of it that are no longer true. */
    boolean isActive() {
        return !live.isEmpty() || (driver != null && driver.facts().startedAt() != null && !driver.isOver());
    }

    private boolean isDriverOver() {
        return driver != null && driver.isOver();
    }

    ExecutorCounts counts() {
        Map<String, Phase> pods = new LinkedHashMap<>();
        int running = 0;
        for (TrackedPod pod : live) {
            boolean started = pod.facts().startedAt() != null;
            running += started ? 1 : 0;
            if (pods.size() < ExecutorCounts.MAX_PODS) {
                pods.put(pod.facts().name(), started ? Phase.RUNNING : Phase.PENDING);
            }
        }
        ended.entrySet().stream()
                .limit(ExecutorCounts.MAX_PODS - (long) pods.size())
                .forEach(entry -> pods.putIfAbsent(entry.getKey(), entry.getValue()));
        return new ExecutorCounts(live.size() - running, running, succeeded, failed, preempted, pods);
    }

    List<ExecutorExit> exits() {
        return List.copyOf(exits);
    }

    /** Of the live ones that have a node. */
    ResourceRequests requests() {
        return live.stream()
                .map(TrackedPod::facts)
                .filter(pod -> pod.node() != null)
                .map(PodFacts::requests)
                .reduce(ResourceRequests.NONE, ResourceRequests::plus);
    }

    /** What holds up the executor that has waited longest, of those for which Kubernetes says. */
    Optional<String> waiting() {
        return live.stream()
                .flatMap(pod -> PendingReason.of(pod.evidence()).stream())
                .findFirst();
    }
}
