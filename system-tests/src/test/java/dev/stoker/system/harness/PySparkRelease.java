package dev.stoker.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.testing.Prerequisites;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A release of PySpark that {@code system-tests/pyspark} installs. */
public record PySparkRelease(String version) {
    /** The first is the one that Stoker builds its drivers with. */
    public static List<PySparkRelease> all() {
        try (InputStream list = PySparkRelease.class.getResourceAsStream("/spark/releases.txt")) {
            return new String(list.readAllBytes(), UTF_8)
                    .lines()
                    .map(PySparkRelease::new)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Those that this run tests: all on a real control plane, and the first on the embedded API. */
    public static List<PySparkRelease> tested() {
        return Cluster.isReal() ? all() : all().subList(0, 1);
    }

    /** Its virtual environment. Without it the test is skipped, except in CI, where it fails. */
    public Path environment() {
        Path folder = Cache.folder().resolve("pyspark/" + version);
        Prerequisites.here()
                .require(
                        Files.exists(folder.resolve("installed")),
                        "PySpark is not installed: run system-tests/pyspark");
        return folder;
    }

    /** Its {@code SPARK_HOME}. */
    public Path home() {
        return environment().resolve("lib").toFile().listFiles()[0].toPath().resolve("site-packages/pyspark");
    }

    @Override
    public String toString() {
        return "Spark " + version;
    }
}
