package dev.stoker.watcher;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

/** The watcher's own settings. */
@ConfigMapping(prefix = "stoker.watcher")
public interface WatcherConfig {

    /** How long to wait for an Event that says why a pod was deleted, or who preempted it. */
    @WithDefault("2s")
    Duration eventWait();

    /** The least time between two reports of one attempt's executors. Changes in between go into the next. */
    @WithDefault("500ms")
    Duration executorInterval();

    /**
     * How often the end of each running driver's log is read for executors that Kubernetes refuses to create. A new or refused
     * driver's is read every 10 s, and all together at most 5 times a second. 0: never.
     */
    @WithDefault("1m")
    Duration refusalCheckInterval();
}
