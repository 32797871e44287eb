package dev.stoker.watcher.tracking;

import dev.stoker.events.Launch;
import dev.stoker.watcher.evidence.PodFacts;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Polls, by uid, the drivers of which the watch does not tell: one that has lost the installation's label, one in a
 * namespace that is no longer served, one that came and went while no watcher ran. Only the API server's own answer says
 * that such a pod is gone.
 */
final class UnwatchedDrivers {
    static final Duration INTERVAL = Duration.ofSeconds(3);

    /** What becomes of one poll. */
    interface Listener {
        /** Whether there is still a reason to ask. */
        boolean isWanted();

        void onFound(PodFacts facts);

        void onMissing();

        void onForbidden();
    }

    private final EventLoop loop;
    private final PodLookups lookups;
    private final Map<String, Listener> polled = new HashMap<>();

    UnwatchedDrivers(EventLoop loop, PodLookups lookups) {
        this.loop = loop;
        this.lookups = lookups;
    }

    void follow(Launch pod, Listener listener) {
        if (polled.putIfAbsent(pod.podUid(), listener) == null) {
            poll(pod, listener);
        }
    }

    /** The watch tells of it again. */
    void release(String podUid) {
        polled.remove(podUid);
    }

    private void poll(Launch pod, Listener listener) {
        if (goesOn(pod, listener)) {
            var unused = lookups.driver(pod)
                    .whenCompleteAsync((found, failure) -> answered(pod, listener, found, failure), loop);
        }
    }

    private void answered(Launch pod, Listener listener, Optional<PodFacts> found, @Nullable Throwable failure) {
        if (!goesOn(pod, listener)) {
            return;
        }
        if (failure == null && found.isEmpty()) {
            release(pod.podUid());
            listener.onMissing();
            return;
        }
        if (failure == null) {
            listener.onFound(found.get());
        } else if (failure.getCause() instanceof PodLookups.ForbiddenException) {
            listener.onForbidden();
        }
        loop.after(INTERVAL, () -> poll(pod, listener));
    }

    private boolean goesOn(Launch pod, Listener listener) {
        if (!listener.isWanted()) {
            polled.remove(pod.podUid(), listener);
        }
        return listener.equals(polled.get(pod.podUid()));
    }
}
