package dev.stoker.sandbox.command;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.SandboxException;
import dev.stoker.sandbox.process.Folders;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.sandbox.supervision.Sandbox;
import dev.stoker.sandbox.supervision.SandboxOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
        name = "demo",
        description = "Start a sandbox in a temporary folder, compute pi with a real Spark driver and executor, and"
                + " remove it all again.")
final class DemoCommand implements Callable<Integer> {
    private final long startedAt = System.nanoTime();
    private volatile boolean keepLogs;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Artifacts artifacts = Artifacts.locate();
        Path folder = Files.createTempDirectory("stoker-demo");
        SandboxOptions options =
                new SandboxOptions(folder, Ports.free(), Ports.free(), null, null, false, false, Map.of());
        Sandbox sandbox = new Sandbox(artifacts, options, this::show);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> remove(sandbox, folder), "stop"));
        try {
            DemoRun run = new DemoRun(sandbox.start(), this::show);
            String result = run.computePi(artifacts.example("pi.yaml"));
            System.out.println(
                    "\n" + result + "\n\nNext: `bin/stoker up` keeps a sandbox running, with its dashboard.");
            return 0;
        } catch (SandboxException | IOException e) {
            if (sandbox.isStopping()) {
                return 1;
            }
            keepLogs = true;
            throw new SandboxException(e.getMessage() + "\nThe logs stay in " + folder.resolve("logs"), e);
        }
    }

    private void remove(Sandbox sandbox, Path folder) {
        // Nothing in it is wanted again, so nothing needs time to save its state.
        sandbox.stop(Duration.ZERO);
        if (!keepLogs) {
            Folders.delete(folder);
        }
    }

    private void show(String line) {
        System.out.printf(Locale.ROOT, "%5.1f s  %s%n", (System.nanoTime() - startedAt) / 1e9, line);
    }
}
