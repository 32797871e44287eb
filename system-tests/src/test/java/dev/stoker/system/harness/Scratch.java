package dev.stoker.system.harness;

import dev.stoker.sandbox.Artifacts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Where a run keeps its logs and data. They stay until the next run, for whoever has to explain a failure. */
public final class Scratch {
    private static final AtomicInteger COUNT = new AtomicInteger();
    private static final Path ROOT = Artifacts.locate()
            .root()
            .resolve("system-tests/target/runs")
            .resolve(Cluster.isReal() ? "cluster" : "embedded");

    static {
        wipe(ROOT);
    }

    private Scratch() {}

    /** A new empty folder. */
    public static Path folder(String hint) {
        try {
            return Files.createDirectories(ROOT.resolve(COUNT.incrementAndGet() + "-" + hint));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Removes a folder with all in it. */
    public static void wipe(Path folder) {
        if (Files.exists(folder)) {
            try (Stream<Path> paths = Files.walk(folder)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
