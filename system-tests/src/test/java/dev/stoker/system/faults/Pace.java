package dev.stoker.system.faults;

import dev.stoker.system.harness.Waits;
import java.time.Duration;
import java.util.Collection;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.awaitility.core.ConditionFactory;

/** Time and threads for the suite. */
final class Pace {
    /** Ends a run that has failed. Several faults in a row may hold one application up for long. */
    static final Duration PATIENCE =
            Duration.ofSeconds(Long.getLong("faults.patience", Boolean.getBoolean("faults.long") ? 240 : 150));

    /** How long a light fault lasts. */
    static final Duration SPELL = Duration.ofSeconds(2);

    private static volatile ExecutorService threads = newThreads();

    private Pace() {}

    /** For how long a fault lasts or a user hesitates; never to wait for a result. */
    static void pause(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    static void pauseUpTo(Duration time, Random random) {
        pause(Duration.ofMillis(random.nextLong(time.toMillis())));
    }

    static CompletableFuture<Void> meanwhile(Runnable work) {
        return CompletableFuture.runAsync(work, threads);
    }

    /** Works on all items side by side. It fails as soon as one does. */
    static <T> void together(Collection<T> items, Consumer<T> work) {
        CompletableFuture<Void> failure = new CompletableFuture<>();
        CompletableFuture<?>[] all = items.stream()
                .map(item -> meanwhile(() -> work.accept(item)).whenComplete((done, thrown) -> {
                    if (thrown != null) {
                        failure.completeExceptionally(thrown);
                    }
                }))
                .toArray(CompletableFuture[]::new);
        CompletableFuture.anyOf(CompletableFuture.allOf(all), failure).join();
    }

    static ConditionFactory await(String what) {
        return Waits.await(what).atMost(PATIENCE).pollInterval(Duration.ofMillis(500));
    }

    /** So that the faults and stories of a run that has failed do not go on into the next test. */
    static void interruptAll() {
        ExecutorService old = threads;
        threads = newThreads();
        old.shutdownNow();
    }

    private static ExecutorService newThreads() {
        return Executors.newCachedThreadPool(work -> {
            Thread thread = new Thread(work, "faults");
            thread.setDaemon(true);
            return thread;
        });
    }
}
