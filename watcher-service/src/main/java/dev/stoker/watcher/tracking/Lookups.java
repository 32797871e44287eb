package dev.stoker.watcher.tracking;

import dev.stoker.events.Launch;
import dev.stoker.watcher.evidence.PodFacts;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Questions to the API server. Answers come on any thread, may fail, and may be cancelled. */
public interface Lookups {

    /** Whether it is certain that the launched pod no longer exists. Another pod may have its name. */
    CompletableFuture<Boolean> isMissing(Launch launch);

    /** The last lines of the Spark container's log. */
    CompletableFuture<Optional<String>> logTail(PodFacts pod);
}
