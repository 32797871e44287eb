package dev.stoker.system.harness;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.testing.Prerequisites;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A virtual environment that {@code system-tests/clients} installs, by the name of its list of requirements. */
public record PythonClient(String name) {
    public static final PythonClient AIRFLOW = new PythonClient("airflow");

    /** A file in {@code src/test/resources/clients}. */
    public static Path resource(String file) {
        return Artifacts.locate().root().resolve("system-tests/src/test/resources/clients/" + file);
    }

    /** One of its programs, such as {@code python}. Without it the test is skipped, except in CI, where it fails. */
    public ProcessBuilder command(String program, String... arguments) {
        Path folder = Cache.folder().resolve("clients/" + name);
        Prerequisites.here()
                .require(
                        Files.exists(folder.resolve("installed")),
                        "the client " + name + " is not installed: run system-tests/clients");
        ProcessBuilder command =
                new ProcessBuilder(folder.resolve("bin/" + program).toString());
        command.command().addAll(List.of(arguments));
        command.environment().merge("PATH", folder.resolve("bin").toString(), (path, bin) -> bin + ":" + path);
        return command;
    }
}
