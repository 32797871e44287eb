package dev.stoker.watcher.tracking;

import dev.stoker.events.AttemptId;
import dev.stoker.watcher.diagnosis.Diagnosis;
import dev.stoker.watcher.diagnosis.LogScanner;
import dev.stoker.watcher.evidence.PodFacts;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;

/**
 * Looks for executors that Kubernetes refuses to create, as under a full quota. They leave no pod and no Event, only
 * lines in their driver's log, so each running driver's log is glanced at now and then.
 *
 * <p>The glances are paced, however many drivers run. A driver that has just started, or is known to be refused, goes first.
 */
final class RefusalChecks {
    static final Duration SOON = Duration.ofSeconds(10);
    static final Duration PACE = Duration.ofMillis(200);

    /** Spark takes a while from the container's start to its first request for executors. */
    private static final Duration YOUNG = Duration.ofMinutes(1);

    private static final int MAX_IN_FLIGHT = 4;

    private final EventLoop loop;
    private final DriverLogs logs;
    private final Duration interval;
    private final BooleanSupplier leading;
    private final BiConsumer<AttemptId, Optional<Diagnosis>> findings;
    private final Set<TrackedPod> watched = new HashSet<>();
    private final Deque<TrackedPod> urgent = new ArrayDeque<>();
    private final Deque<TrackedPod> routine = new ArrayDeque<>();
    private int inFlight;
    private boolean resting;

    /** @param interval between two glances at a settled driver; zero for no glances at all */
    RefusalChecks(
            EventLoop loop,
            DriverLogs logs,
            Duration interval,
            BooleanSupplier leading,
            BiConsumer<AttemptId, Optional<Diagnosis>> findings) {
        this.loop = loop;
        this.logs = logs;
        this.interval = interval;
        this.leading = leading;
        this.findings = findings;
    }

    void review(TrackedPod pod) {
        if (!interval.isZero() && isWanted(pod) && watched.add(pod)) {
            plan(pod, false);
        }
    }

    void forget(TrackedPod pod) {
        watched.remove(pod);
    }

    private boolean isWanted(TrackedPod pod) {
        return leading.getAsBoolean()
                && pod.facts().role() == PodFacts.PodRole.DRIVER
                && pod.facts().startedAt() != null
                && !pod.isOver();
    }

    private void plan(TrackedPod pod, boolean refused) {
        Instant start = pod.facts().startedAt();
        boolean soon = refused || (start != null && start.isAfter(loop.now().minus(YOUNG)));
        loop.after(soon && SOON.compareTo(interval) < 0 ? SOON : interval, () -> {
            (soon ? urgent : routine).add(pod);
            next();
        });
    }

    private void next() {
        while (!resting && inFlight < MAX_IN_FLIGHT && !(urgent.isEmpty() && routine.isEmpty())) {
            TrackedPod pod = urgent.isEmpty() ? routine.remove() : urgent.remove();
            if (isWanted(pod) && watched.contains(pod)) {
                glance(pod);
            } else {
                watched.remove(pod);
            }
        }
    }

    private void glance(TrackedPod pod) {
        inFlight++;
        resting = true;
        loop.after(PACE, () -> {
            resting = false;
            next();
        });
        var unused = logs.glance(pod.facts())
                .thenAcceptAsync(
                        log -> {
                            inFlight--;
                            Optional<Diagnosis> refusal = log.flatMap(LogScanner::executorRefusal);
                            if (log.isPresent() && isWanted(pod)) {
                                findings.accept(pod.facts().id(), refusal);
                            }
                            plan(pod, refusal.isPresent());
                            next();
                        },
                        loop);
    }
}
