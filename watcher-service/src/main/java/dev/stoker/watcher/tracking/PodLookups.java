package dev.stoker.watcher.tracking;

import dev.stoker.events.Launch;
import dev.stoker.watcher.evidence.PodFacts;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Questions to the API server. Answers come on any thread, may fail, and may be cancelled. */
public interface PodLookups {

    /** The API server refuses to show a pod. */
    final class ForbiddenException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        public ForbiddenException(Throwable cause) {
            super(cause);
        }
    }

    /**
     * The launched pod as it is now, whatever its labels say. Empty only where it is certain that it no longer exists:
     * another pod may have its name.
     */
    CompletableFuture<Optional<PodFacts>> driver(Launch launch);
}
