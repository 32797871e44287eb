package dev.stoker.sandbox.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChildProcessTest {
    @TempDir
    Path folder;

    /** A parent that starts one child, writes its id and waits. */
    public static final class Parent {
        private Parent() {}

        public static void main(String[] args) {
            ChildProcess child = new ChildProcess("child", new ProcessBuilder("sleep", "60"), Path.of(args[0]));
            child.start();
            System.out.println(child.pid());
            child.onExit().join();
        }
    }

    @Test
    void aChildDiesWithAParentThatWasKilled() throws IOException {
        String log = folder.resolve("log").toString();
        Process parent = new ProcessBuilder(
                        ChildProcess.JAVA, "-cp", System.getProperty("java.class.path"), Parent.class.getName(), log)
                .start();
        ProcessHandle child = ProcessHandle.of(
                        Long.parseLong(parent.inputReader().readLine()))
                .orElseThrow();

        parent.destroyForcibly();

        // A dead process that nobody has reaped yet still exists, but has no command.
        await().until(() -> child.info().command().isEmpty());
    }

    @Test
    void whatATerminatedChildHasStartedEndsWithIt() {
        ChildProcess child =
                new ChildProcess("driver", new ProcessBuilder("sh", "-c", "sleep 60 & wait"), folder.resolve("log"));
        child.start();
        ProcessHandle started = await().until(
                        () -> ProcessHandle.of(child.pid())
                                .orElseThrow()
                                .children()
                                .findAny(),
                        Optional::isPresent)
                .orElseThrow();

        child.terminate();

        await().until(() -> started.info().command().isEmpty());
    }

    @Test
    void aVariableWithADotInItsNameReachesTheChild() {
        ProcessBuilder program = new ProcessBuilder("env");
        program.environment().clear();
        program.environment().put("log.level", "a b");
        ChildProcess child = new ChildProcess("env", program, folder.resolve("log"));
        child.start();
        assertThat(child.onExit().join()).isZero();
        assertThat(child.log()).content().contains("log.level=a b");
    }

    @Test
    void anEarlyEndIsReportedWithTheLog() {
        ChildProcess child =
                new ChildProcess("gc", new ProcessBuilder("sh", "-c", "echo no disk; exit 4"), folder.resolve("log"));
        child.start();
        assertThatThrownBy(() -> child.await(() -> false, Duration.ofSeconds(20)))
                .hasMessageContainingAll("gc ended with exit code 4", "no disk");
    }

    @Test
    void theTailOfALogIsFoundAcrossBlocks() throws IOException {
        String line = "x".repeat(5000) + "\n";
        Path log = Files.writeString(folder.resolve("log"), line.repeat(5) + "unfinished");
        assertThat(LogTail.read(log, 4, 100_000)).isEqualTo(line.repeat(3) + "unfinished");
        assertThat(LogTail.read(log, 99, 100_000)).isEqualTo(Files.readString(log));
        assertThat(LogTail.read(log, 99, 8)).isEqualTo("finished");
        assertThat(LogTail.read(log, 0, 8)).isEmpty();
    }
}
