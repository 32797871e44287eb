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
}
