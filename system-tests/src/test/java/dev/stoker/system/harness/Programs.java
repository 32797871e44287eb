package dev.stoker.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.testing.Prerequisites;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Runs the tools that users have, such as kubectl and kcat. */
public final class Programs {
    private Programs() {}

    /** How a program ended. */
    public record Result(int exitCode, String out, String err) {
        /** Its standard output; fails unless it ended with 0. */
        public String output() {
            assertThat(exitCode).as("exit code, after: %s%s", out, err).isZero();
            return out;
        }
    }

    /** A program on the PATH. Without it the test is skipped, except in CI, where it fails. */
    public static String require(String name) {
        return Prerequisites.here().program(name).toString();
    }

    public static Result run(String... command) {
        return run(new ProcessBuilder(command), "");
    }

    public static Result run(ProcessBuilder program, String input) {
        try {
            Path folder = Files.createTempDirectory("stoker-program");
            Path in = Files.writeString(folder.resolve("in"), input);
            Path out = folder.resolve("out");
            Path err = folder.resolve("err");
            Process process = program.redirectInput(in.toFile())
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            try {
                boolean ended = process.waitFor(Waits.START_LIMIT.toSeconds(), TimeUnit.SECONDS);
                Result result =
                        new Result(ended ? process.exitValue() : -1, Files.readString(out), Files.readString(err));
                assertThat(ended)
                        .as("%s ended; it printed %s", program.command(), result)
                        .isTrue();
                return result;
            } finally {
                process.destroyForcibly();
                Scratch.wipe(folder);
            }
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Sends a signal such as {@code STOP}, for which Java has no call. */
    public static void signal(ChildProcess process, String signal) {
        try {
            Process kill = new ProcessBuilder("/bin/sh", "-c", "kill -" + signal + " " + process.pid()).start();
            assertThat(kill.onExit().join().exitValue()).as("kill -%s", signal).isZero();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
