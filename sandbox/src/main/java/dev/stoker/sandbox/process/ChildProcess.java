package dev.stoker.sandbox.process;

import dev.stoker.sandbox.SandboxException;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A program that can be started, killed and started again, with its output appended to one log.
 *
 * <p>It never outlives this JVM. A shell beside it reads a pipe that only this JVM holds, and kills it when the pipe
 * closes. That also works where this JVM gets SIGKILL or the child is frozen. The child ignores SIGINT, which a terminal
 * sends to a whole process group, so that its parent decides the order of the shutdown.
 */
public class ChildProcess implements AutoCloseable {
    /** The Java that runs this JVM. */
    public static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    /** For JVMs that share a few cores: the optimising compiler and a concurrent collector cost more than they give. */
    public static final List<String> QUICK_START =
            List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:ReservedCodeCacheSize=160m");

    private static final String IGNORE_INTERRUPT = "trap '' INT; exec \"$@\"";
    private static final String KILL_ON_END_OF_INPUT = "trap '' INT TERM HUP; read -r _; kill -9 \"$1\"";
    private static final long POLL_MILLIS = 100;

    private final String name;
    private final ProcessBuilder builder;
    private final Path log;
    private volatile @Nullable Process process;

    /** Takes the builder over; its command, folder and environment are used. */
    public ChildProcess(String name, ProcessBuilder program, Path log) {
        List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", IGNORE_INTERRUPT, "sh"));
        // A shell may drop the variables whose names it cannot spell, such as those with a dot.
        List<String> oddVariables = program.environment().entrySet().stream()
                .filter(variable -> !variable.getKey().matches("[A-Za-z_][A-Za-z0-9_]*"))
                .map(variable -> variable.getKey() + "=" + variable.getValue())
                .toList();
        if (!oddVariables.isEmpty()) {
            command.addAll(List.of("/usr/bin/env", "--"));
            command.addAll(oddVariables);
        }
        command.addAll(program.command());
        this.name = name;
        this.log = log.toAbsolutePath();
        this.builder = program.command(command)
                .redirectInput(new File("/dev/null"))
                .redirectOutput(Redirect.appendTo(this.log.toFile()))
                .redirectErrorStream(true);
    }

    public final String name() {
        return name;
    }

    public final Path log() {
        return log;
    }

    /** Starts it unless it runs, and does not wait for it. */
    public final synchronized void start() {
        if (isAlive()) {
            return;
        }
        try {
            Files.createDirectories(log.getParent());
            Process child = builder.start();
            process = child;
            Process guard = new ProcessBuilder("/bin/sh", "-c", KILL_ON_END_OF_INPUT, "sh", Long.toString(child.pid()))
                    .redirectOutput(Redirect.DISCARD)
                    .redirectError(Redirect.DISCARD)
                    .start();
            var unused = child.onExit().thenRun(guard::destroyForcibly);
        } catch (IOException e) {
            kill();
            throw new SandboxException("Cannot start " + name + ": " + e.getMessage(), e);
        }
    }

    public final boolean isAlive() {
        Process current = process;
        return current != null && current.isAlive();
    }

    /** The id of the process that was started last. */
    public final long pid() {
        return started().pid();
    }

    /** The exit code of the process that was started last, once it has ended. */
    public final CompletableFuture<Integer> onExit() {
        return started().onExit().thenApply(Process::exitValue);
    }

    /** Sends SIGTERM and does not wait. What it has started is killed once it has ended, as in a container. */
    public final void terminate() {
        Process current = process;
        if (current != null && current.isAlive()) {
            List<ProcessHandle> descendants = current.descendants().toList();
            var unused = current.onExit().thenRun(() -> descendants.forEach(ProcessHandle::destroyForcibly));
            current.destroy();
        }
    }

    /** Sends SIGKILL, also to what it has started, and waits for its end. */
    public final void kill() {
        Process current = process;
        if (current != null && current.isAlive()) {
            List<ProcessHandle> descendants = current.descendants().toList();
            current.destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
            ends(current, Duration.ofSeconds(30));
        }
    }

    /** Sends SIGTERM, and SIGKILL if it is still there after the grace period. */
    public final void stop(Duration grace) {
        terminate();
        Process current = process;
        if (current != null && !ends(current, grace)) {
            kill();
        }
    }

    @Override
    public final void close() {
        kill();
    }

    /** Waits until {@code ready} holds; fails with the log's last lines if the process ends or the time is up. */
    protected final void await(BooleanSupplier ready, Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        Process current = started();
        while (!ready.getAsBoolean()) {
            if (ends(current, Duration.ofMillis(POLL_MILLIS))) {
                throw failure("ended with exit code " + current.exitValue() + " before it was ready");
            }
            if (System.nanoTime() - deadline > 0 || Thread.currentThread().isInterrupted()) {
                throw failure("was not ready within " + limit.toSeconds() + " s");
            }
        }
    }

    private SandboxException failure(String what) {
        return new SandboxException(name + " " + what + ". The end of " + log + ":\n" + LogTail.read(log, 40, 6000));
    }

    private Process started() {
        Process current = process;
        if (current == null) {
            throw new IllegalStateException(name + " has not been started");
        }
        return current;
    }

    private static boolean ends(Process process, Duration within) {
        try {
            return process.waitFor(within.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
