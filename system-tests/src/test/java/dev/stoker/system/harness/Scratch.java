package dev.stoker.system.harness;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.process.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;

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
        Folders.delete(folder);
    }
}
