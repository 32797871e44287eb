package dev.stoker.system.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.node.LocalNode;
import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.process.LogTail;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Brokers;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Programs;
import dev.stoker.system.harness.Waits;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A {@code bin/stoker up} that is ready. */
public final class RunningSandbox extends ChildProcess {
    private final Path data;
    private final int port;

    private RunningSandbox(ProcessBuilder program, Path data, int port) {
        super("bin/stoker up", program, data.resolve("up-" + port + ".out"));
        this.data = data;
        this.port = port;
    }

    public static RunningSandbox up(Path data, String... options) {
        return up(data, Map.of(), options);
    }

    /** With this machine as the only node that takes pods on the real control plane. {@link #leaveCluster} undoes that. */
    public static RunningSandbox upOnCluster(Path data, String namespace, Map<String, String> environment) {
        Cluster cluster = Cluster.shared();
        cluster.node().cordon(true);
        return up(
                data,
                environment,
                "--kubeconfig=" + cluster.kubeconfig(),
                "--local-node",
                "--auth",
                "--kafka=" + Brokers.shared().bootstrapServers(),
                "--set=stoker.namespaces=" + namespace,
                "--set=stoker.topic-prefix=" + namespace + ".");
    }

    public static void leaveCluster() {
        if (Cluster.isReal()) {
            Cluster.shared().node().cordon(false);
            Cluster.shared().client().nodes().withName(LocalNode.NAME).delete();
        }
    }

    static RunningSandbox up(Path data, Map<String, String> environment, String... options) {
        int port = Ports.free();
        ProcessBuilder program = stoker("up", "--data", data.toString(), "--port", Integer.toString(port));
        program.command().addAll(List.of(options));
        program.environment().putAll(environment);
        RunningSandbox sandbox = new RunningSandbox(program, data, port);
        sandbox.start();
        sandbox.await(
                () -> read(sandbox.log()).contains("Stoker is ready at " + sandbox.url() + "\n"), Waits.START_LIMIT);
        return sandbox;
    }

    /** {@code bin/stoker} on the jars that this build has made. */
    static ProcessBuilder stoker(String... arguments) {
        List<String> command = new ArrayList<>(List.of(Artifacts.locate().root() + "/bin/stoker"));
        command.addAll(List.of(arguments));
        ProcessBuilder program = new ProcessBuilder(command);
        program.environment().put("STOKER_NO_BUILD", "1");
        program.environment().keySet().removeAll(List.of("SPARK_HOME", "PYSPARK_PYTHON"));
        return program;
    }

    public Api api() {
        return new Api(url());
    }

    ProcessHandle process(Service service) throws IOException {
        String pid = Files.readString(data.resolve("run/" + service.id() + ".pid"));
        return ProcessHandle.of(Long.parseLong(pid.strip())).orElse(null);
    }

    /** The JVMs of drivers and executors. */
    List<ProcessHandle> sparkProcesses() {
        return descendants().stream()
                .filter(process -> process.info().commandLine().orElse("").contains("/node/pods/"))
                .toList();
    }

    /** Sends the signal, and checks that the sandbox leaves no process, no pid file and no error in a log. */
    public void endWith(String signal) {
        List<ProcessHandle> children = descendants();
        Programs.signal(this, signal);
        Waits.await("the end of the sandbox").until(() -> !isAlive());
        // A dead process that nobody has reaped yet still exists, but has no command.
        Waits.await("the end of its processes").until(() -> children.stream()
                .allMatch(child -> child.info().command().isEmpty()));
        assertThat(data.resolve("run")).isEmptyDirectory();
        for (Service service : Service.values()) {
            assertThat(read(data.resolve("logs/" + service.id() + ".log")).lines())
                    .filteredOn(line -> line.matches("\\S+ \\S+ ERROR .*"))
                    .isEmpty();
        }
    }

    URI url() {
        return URI.create("http://127.0.0.1:" + port);
    }

    private List<ProcessHandle> descendants() {
        return ProcessHandle.of(pid()).orElseThrow().descendants().toList();
    }

    private static String read(Path log) {
        return LogTail.read(log, Long.MAX_VALUE, 50_000_000);
    }
}
