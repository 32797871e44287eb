package dev.stoker.watcher.tracking;

import dev.stoker.events.Launch;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The launches that have not been erased. While leading, it hands each on for a check, once the watch has had time to bring its pod. */
final class ActiveLaunches {
    static final Duration WATCH_LAG = Duration.ofSeconds(3);

    private final EventLoop loop;
    private final Consumer<Launch> check;
    private final Map<String, Launch> byKey = new HashMap<>();
    private final Map<String, Launch> byPodUid = new HashMap<>();
    private boolean leading;

    ActiveLaunches(EventLoop loop, Consumer<Launch> check) {
        this.loop = loop;
        this.check = check;
    }

    void begin() {
        leading = true;
        byKey.values().forEach(check);
    }

    void end() {
        leading = false;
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
        boolean news = before == null || !before.podUid().equals(launch.podUid());
        if (news && leading) {
            loop.after(
                    WATCH_LAG,
                    () -> of(launch.podUid()).filter(still -> leading).ifPresent(check));
        }
        return news;
    }

    Optional<Launch> of(String podUid) {
        return Optional.ofNullable(byPodUid.get(podUid));
    }
}
