package dev.stoker.sandbox.supervision;

import dev.stoker.sandbox.SandboxException;
import dev.stoker.sandbox.process.ChildProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Keeps one process alive and its pid file true. One that keeps dying is started less and less often. */
final class Supervisor {
    private static final Duration FIRST_DELAY = Duration.ofMillis(250);
    private static final Duration LONGEST_DELAY = Duration.ofSeconds(8);
    private static final Duration HEALTHY_RUN = Duration.ofSeconds(20);

    private final ChildProcess process;
    private final Path pidFile;
    private final Consumer<String> progress;
    private Duration delay = FIRST_DELAY;
    private long startedAt;
    private boolean stopped;

    Supervisor(ChildProcess process, Path pidFile, Consumer<String> progress) {
        this.process = process;
        this.pidFile = pidFile;
        this.progress = progress;
    }

    /** Starts the process once. A failure to start is for the caller to see, so it is not yet watched. */
    synchronized void start() {
        if (stopped) {
            return;
        }
        process.start();
        startedAt = System.nanoTime();
        try {
            Path draft = Files.createDirectories(pidFile.getParent()).resolve("." + pidFile.getFileName());
            Files.move(Files.writeString(draft, process.pid() + "\n"), pidFile, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** From now on, starts it again whenever it ends. */
    void watch() {
        var unused = process.onExit().thenAccept(this::ended);
    }

    /** Asks it to end, for good, and does not wait. */
    synchronized void terminate() {
        stopped = true;
        process.terminate();
    }

    void stop(Duration grace) throws IOException {
        terminate();
        process.stop(grace);
        Files.deleteIfExists(pidFile);
    }

    private synchronized void ended(int exitCode) {
        if (!stopped) {
            if (System.nanoTime() - startedAt > HEALTHY_RUN.toNanos()) {
                delay = FIRST_DELAY;
            }
            progress.accept(process.name() + " ended with exit code " + exitCode + "; starting it again. Its log is "
                    + process.log());
            CompletableFuture.delayedExecutor(delay.toMillis(), TimeUnit.MILLISECONDS)
                    .execute(this::restart);
            delay = delay.compareTo(LONGEST_DELAY) < 0 ? delay.multipliedBy(2) : LONGEST_DELAY;
        }
    }

    private void restart() {
        try {
            start();
        } catch (SandboxException | UncheckedIOException e) {
            progress.accept(String.valueOf(e.getMessage()));
        }
        watch();
    }
}
