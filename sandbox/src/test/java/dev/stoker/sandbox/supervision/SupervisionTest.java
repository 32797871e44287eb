package dev.stoker.sandbox.supervision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.process.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SupervisionTest {
    @TempDir
    Path folder;

    @Test
    void aProcessThatDiesIsStartedAgainUntilItIsStopped() throws IOException {
        List<String> said = new CopyOnWriteArrayList<>();
        Path pidFile = folder.resolve("run/gc.pid");
        ChildProcess process = new ChildProcess("gc", new ProcessBuilder("sleep", "60"), folder.resolve("log"));
        Supervisor supervisor = new Supervisor(process, pidFile, said::add);
        supervisor.start();
        supervisor.watch();
        String first = Files.readString(pidFile);

        process.kill();

        await().until(() -> !Files.readString(pidFile).equals(first));
        assertThat(pidFile).hasContent(Long.toString(process.pid()));
        supervisor.stop(Duration.ofSeconds(5));
        assertThat(process.isAlive()).isFalse();
        assertThat(pidFile).doesNotExist();
        assertThat(said).singleElement().asString().startsWith("gc ended with exit code 137");
    }

    @Test
    void aTakenPortGetsOneSentenceWithTheCure() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            int port = taken.getLocalPort();
            assertThatThrownBy(() -> Preflight.check(
                            new SandboxOptions(folder, Ports.free(), port, null, null, false, false, Map.of())))
                    .hasMessage("Port " + port
                            + " is taken: stop the program that uses it, or choose another with --kafka-port.");
        }
    }

    @Test
    void optionsThatCannotWorkAreRefusedBeforeAnythingStarts() throws IOException {
        Path empty = Files.writeString(folder.resolve("empty"), "apiVersion: v1\nkind: Config");
        assertThatThrownBy(() -> check(null, null, true)).hasMessageContaining("add --kubeconfig");
        assertThatThrownBy(() -> check(null, folder.resolve("none"), false)).hasMessageStartingWith("Cannot read");
        assertThatThrownBy(() -> check(null, empty, false)).hasMessageContaining("current context");
        assertThatThrownBy(() -> check("localhost", null, false)).hasMessageContaining("HOST:PORT");
    }

    private void check(String kafka, Path kubeconfig, boolean auth) {
        Preflight.check(
                new SandboxOptions(folder, Ports.free(), Ports.free(), kafka, kubeconfig, false, auth, Map.of()));
    }
}
