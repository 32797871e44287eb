package dev.stoker.watcher.tracking;

import dev.stoker.watcher.diagnosis.LogScanner;
import dev.stoker.watcher.evidence.PodFacts;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Has each driver's log kept: when the driver has ended, and before that if its pod is being deleted, since the kubelet
 * then removes the log moments after the container's end. Of two logs of one attempt, the later counts.
 */
final class LogKeeper {
    /** A driver that ended earlier, and whose end gc knows, has had its log kept by an earlier leader. */
    static final Duration RECENT = Duration.ofMinutes(10);

    private static final class Reads {
        final AtomicBoolean present = new AtomicBoolean(true);

        @Nullable
        CompletableFuture<Optional<LogScanner>> latest;

        boolean whole;
    }

    private final EventLoop loop;
    private final DriverLogs logs;
    private final ActiveLaunches launches;
    private final Map<TrackedPod, Reads> reads = new HashMap<>();

    LogKeeper(EventLoop loop, DriverLogs logs, ActiveLaunches launches) {
        this.loop = loop;
        this.logs = logs;
        this.launches = launches;
    }

    /** Starts a read that is due. {@code then} runs when it is over. */
    void review(TrackedPod pod, Runnable then) {
        if (!pod.isOver() || (pod.facts().startedAt() == null && pod.facts().exit() == null)) {
            return;
        }
        Reads state = reads.computeIfAbsent(pod, unused -> new Reads());
        // The next attempt's pod has the same name, and logs are asked for by name.
        state.present.set(!pod.evidence().isGone());
        boolean ended = pod.facts().hasEnded();
        boolean due = state.latest == null || (ended && !state.whole && state.latest.isDone());
        if (due && state.present.get() && isNews(pod)) {
            state.whole = ended;
            state.latest = logs.keep(pod.facts(), state.present::get);
            var unused = state.latest.thenRunAsync(then, loop);
        }
    }

    private boolean isNews(TrackedPod pod) {
        PodFacts.ContainerExit exit = pod.facts().exit();
        Instant end = exit == null ? pod.evidence().deletionBegan() : exit.at();
        return launches.of(pod.facts().uid()).isPresent()
                || end == null
                || end.isAfter(loop.now().minus(RECENT));
    }

    boolean isReading(TrackedPod pod) {
        return latest(pod).filter(read -> !read.isDone()).isPresent();
    }

    /** Hands over what the latest read found, once, so that it is not held for as long as the pod is. */
    Optional<LogScanner> take(TrackedPod pod) {
        Optional<LogScanner> found = latest(pod).flatMap(read -> read.getNow(Optional.empty()));
        if (found.isPresent()) {
            reads.computeIfPresent(pod, (unused, state) -> {
                state.latest = CompletableFuture.completedFuture(Optional.empty());
                return state;
            });
        }
        return found;
    }

    void forget(TrackedPod pod) {
        reads.remove(pod);
    }

    private Optional<CompletableFuture<Optional<LogScanner>>> latest(TrackedPod pod) {
        return Optional.ofNullable(reads.get(pod)).map(state -> state.latest);
    }
}
