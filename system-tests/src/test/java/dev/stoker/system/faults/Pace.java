package dev.stoker.system.faults;

import java.time.Duration;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Time and threads for the suite. */
final class Pace {
    /** Ends a run that has failed. Several faults in a row may hold one application up for long. */
    static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("faults.patience", 150));

    private static final ExecutorService THREADS = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "faults");
        thread.setDaemon(true);
        return thread;
    });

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
        return CompletableFuture.runAsync(work, THREADS);
    }
}
