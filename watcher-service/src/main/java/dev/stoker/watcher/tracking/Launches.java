package dev.stoker.watcher.tracking;

import dev.stoker.events.Launch;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Notices a driver that was created and deleted with no watcher to see it, of which a watch never tells. A launch
 * without a tracked pod may just be ahead of the watch, so only the API server's own answer counts.
 */
final class Launches {
    static final Duration WATCH_LAG = Duration.ofSeconds(3);

    private final Loop loop;
    private final Lookups lookups;
    private final Predicate<String> tracked;
    private final Consumer<Launch> vanished;
    private final Map<String, Launch> standing = new HashMap<>();
    private final Set<String> podUids = new HashSet<>();

    /** Tells apart the terms of leadership, so that the checks of an earlier one die out; absent while standing by. */
    private @Nullable Object term;

    Launches(Loop loop, Lookups lookups, Predicate<String> tracked, Consumer<Launch> vanished) {
        this.loop = loop;
        this.lookups = lookups;
        this.tracked = tracked;
        this.vanished = vanished;
    }

    void begin() {
        Object now = new Object();
        term = now;
        standing.values().forEach(launch -> check(launch, now));
    }

    void end() {
        term = null;
    }

    void put(String key, @Nullable Launch launch) {
        Launch before = launch == null ? standing.remove(key) : standing.put(key, launch);
        if (before != null) {
            podUids.remove(before.podUid());
        }
        if (launch == null) {
            return;
        }
        podUids.add(launch.podUid());
        boolean news = before == null || !before.podUid().equals(launch.podUid());
        if (news && term != null && !tracked.test(launch.podUid())) {
            checkLater(launch, term);
        }
    }

    boolean stands(String podUid) {
        return podUids.contains(podUid);
    }

    private void checkLater(Launch launch, Object of) {
        loop.after(WATCH_LAG, () -> check(launch, of));
    }

    private void check(Launch launch, Object of) {
        if (!isUnaccounted(launch, of)) {
            return;
        }
        var unused = lookups.isMissing(launch)
                .exceptionally(failure -> false)
                .thenAcceptAsync(
                        missing -> {
                            if (missing && isUnaccounted(launch, of)) {
                                vanished.accept(launch);
                            } else {
                                checkLater(launch, of);
                            }
                        },
                        loop);
    }

    private boolean isUnaccounted(Launch launch, Object of) {
        return of.equals(term) && stands(launch.podUid()) && !tracked.test(launch.podUid());
    }
}
