package dev.stoker.gateway.access;

import dev.stoker.gateway.problem.ProblemException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Bounds how many worker threads an API server that hangs can hold; the probes and all routes share those threads.
 *
 * <p>Any number may wait briefly, as all do in a flood when a verdict expires. Only a few may wait longer. While
 * that many do, any other caller who would have to wait is refused at once.
 */
final class ReviewBulkhead {

    static final int MAX_LONG_WAITS = 16;
    private static final Duration SHORT_WAIT = Duration.ofSeconds(2);

    private final Semaphore longWaits = new Semaphore(MAX_LONG_WAITS);

    /** @throws ProblemException the verdict's own, or 503 */
    <T> T await(CompletableFuture<T> verdict) {
        if (!verdict.isDone() && longWaits.availablePermits() > 0) {
            // On a dependent future, so that the verdict itself is not timed out.
            verdict.handle((value, failure) -> true)
                    .completeOnTimeout(false, SHORT_WAIT.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
        }
        if (verdict.isDone()) {
            return resultOf(verdict);
        }
        if (!longWaits.tryAcquire()) {
            throw ReviewCache.missing();
        }
        try {
            return resultOf(verdict);
        } finally {
            longWaits.release();
        }
    }

    private static <T> T resultOf(CompletableFuture<T> verdict) {
        try {
            return verdict.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof ProblemException problem ? problem : e;
        }
    }
}
