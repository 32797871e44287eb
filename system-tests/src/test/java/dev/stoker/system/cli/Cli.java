package dev.stoker.system.cli;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.system.harness.Programs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The packaged jar, copied out of the checkout and run from there with an environment of its own. */
public final class Cli {
    private final Path folder;
    private final URI server;
    private final String namespace;

    public Cli(Path folder, URI server, String namespace) {
        this.folder = folder;
        this.server = server;
        this.namespace = namespace;
        try {
            Files.copy(Artifacts.locate().cliJar(), folder.resolve("stoker.jar"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Programs.Result run(String... arguments) {
        return pipe("", arguments);
    }

    /** With the object's text on standard input. */
    Programs.Result pipe(Object input, String... arguments) {
        return Programs.run(command(arguments), input.toString());
    }

    ProcessBuilder command(String... arguments) {
        List<String> command = new ArrayList<>(
                List.of(ChildProcess.JAVA, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar", "stoker.jar"));
        command.addAll(List.of(arguments));
        ProcessBuilder process = new ProcessBuilder(command).directory(folder.toFile());
        process.environment().clear();
        process.environment().put("STOKER_SERVER", server.toString());
        process.environment().put("STOKER_NAMESPACE", namespace);
        return process;
    }
}
