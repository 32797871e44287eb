package dev.stoker.sandbox.container;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A Spark that can run Python, and the interpreter that has its libraries.
 *
 * @param python an absolute path
 */
public record PySpark(Path home, Path python) {
    private static final String ASK =
            "import importlib.util as u, os, sys; s = u.find_spec('pyspark'); print(sys.executable); print(os.path.dirname(s.origin) if s and s.origin else '')";
    private static final int PATIENCE_SECONDS = 20;

    /**
     * The Spark in {@code SPARK_HOME} if it has Python's part, else the first {@code pyspark} package that an
     * interpreter of this machine has.
     *
     * @param folders where a virtual environment named {@code .venv} or {@code venv} may be
     */
    public static Optional<PySpark> find(Map<String, String> environment, List<Path> folders) {
        Optional<Path> given = Optional.ofNullable(environment.get("SPARK_HOME"))
                .filter(home -> !home.isBlank())
                .map(home -> Path.of(home).toAbsolutePath())
                .filter(PySpark::isWhole);
        for (Path interpreter : interpreters(environment, given, folders)) {
            List<String> answer = ask(interpreter);
            Optional<Path> home = given.or(
                    () -> answer.stream().skip(1).findFirst().map(Path::of).filter(PySpark::isWhole));
            if (!answer.isEmpty() && home.isPresent()) {
                return Optional.of(new PySpark(home.get(), Path.of(answer.get(0))));
            }
        }
        return Optional.empty();
    }

    /** From the most deliberate choice to the least. */
    private static List<Path> interpreters(
            Map<String, String> environment, Optional<Path> sparkHome, List<Path> folders) {
        List<Path> onPath = Stream.of(environment.getOrDefault("PATH", "").split(File.pathSeparator))
                .filter(folder -> !folder.isEmpty())
                .map(Path::of)
                .toList();
        List<Path> all = new ArrayList<>();
        String named = environment.getOrDefault("PYSPARK_PYTHON", "");
        if (named.contains("/")) {
            all.add(Path.of(named));
        } else {
            onPath.forEach(folder -> all.add(folder.resolve(named)));
        }
        // pip puts the package at PREFIX/lib/pythonX.Y/site-packages/pyspark.
        sparkHome
                .filter(home -> home.endsWith("site-packages/pyspark"))
                .ifPresent(
                        home -> all.add(home.resolve("../../../../bin/python3").normalize()));
        Stream.of("VIRTUAL_ENV", "CONDA_PREFIX")
                .map(environment::get)
                .filter(Objects::nonNull)
                .forEach(prefix -> all.add(Path.of(prefix, "bin/python3")));
        folders.forEach(folder -> List.of(".venv", "venv")
                .forEach(name -> all.add(folder.resolve(name).resolve("bin/python3"))));
        onPath.forEach(folder -> all.addAll(List.of(folder.resolve("python3"), folder.resolve("python"))));
        // pipx and uv link only a package's commands into the PATH.
        onPath.forEach(folder ->
                realPath(folder.resolve("pyspark")).ifPresent(command -> all.add(command.resolveSibling("python3"))));
        return all.stream()
                .map(Path::toAbsolutePath)
                .distinct()
                .filter(path -> Files.isRegularFile(path) && Files.isExecutable(path))
                .toList();
    }

    /** The interpreter's own path and its package's folder; empty if it does not work. */
    private static List<String> ask(Path interpreter) {
        try {
            Process process = new ProcessBuilder(interpreter.toString(), "-c", ASK)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            try {
                boolean answered = process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) && process.exitValue() == 0;
                return answered
                        ? process.inputReader()
                                .lines()
                                .filter(line -> !line.isEmpty())
                                .toList()
                        : List.of();
            } finally {
                process.destroyForcibly();
            }
        } catch (IOException e) {
            return List.of();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return List.of();
        }
    }

    /** The package {@code pyspark-client} has the same name in Python, and no jars. */
    private static boolean isWhole(Path home) {
        return Files.isDirectory(home.resolve("jars")) && Files.isDirectory(home.resolve("python"));
    }

    private static Optional<Path> realPath(Path path) {
        try {
            return Optional.of(path.toRealPath());
        } catch (IOException absent) {
            return Optional.empty();
        }
    }
}
