package dev.stoker.watcher.tracking;

import dev.stoker.watcher.diagnosis.LogScanner;
import dev.stoker.watcher.evidence.PodFacts;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** Reads drivers' logs, with their secret values hidden. Answers come on any thread, and never fail. */
public interface DriverLogs {

    /**
     * Reads the log as far as it goes now, and keeps it in Kafka.
     *
     * @param wanted asked when the read's turn has come, on any thread
     * @return once the log is on its way there, and its pod may go. Empty where it could not be read
     */
    CompletableFuture<Optional<LogScanner>> keep(PodFacts driver, BooleanSupplier wanted);

    /** Reads the last seconds of a running driver's log. */
    CompletableFuture<Optional<LogScanner>> glance(PodFacts driver);
}
