package dev.stoker.watcher.tracking;

import dev.stoker.events.Launch;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The launches that have not been erased. */
final class ActiveLaunches {
    private final Map<String, Launch> byKey = new HashMap<>();
    private final Map<String, Launch> byPodUid = new HashMap<>();

    Collection<Launch> all() {
        return byKey.values();
    }

    /** Returns whether the launch names a pod that its key did not name before. */
    boolean put(String key, @Nullable Launch launch) {
        Launch before = launch == null ? byKey.remove(key) : byKey.put(key, launch);
        if (before != null) {
            byPodUid.remove(before.podUid(), before);
        }
        if (launch == null) {
            return false;
        }
        byPodUid.put(launch.podUid(), launch);
        return before == null || !before.podUid().equals(launch.podUid());
    }

    Optional<Launch> of(String podUid) {
        return Optional.ofNullable(byPodUid.get(podUid));
    }
}
