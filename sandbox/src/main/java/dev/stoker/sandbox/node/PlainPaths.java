package dev.stoker.sandbox.node;

import dev.stoker.sandbox.process.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Other names for paths that Spark cannot take. It puts paths into URIs without escaping them and splits lists of them
 * at commas, so a path with a space or the like is reached through a link in a temporary folder.
 */
final class PlainPaths implements AutoCloseable {
    private static final String UNSAFE = "[^A-Za-z0-9/._-]";

    private final List<Path> folders = new CopyOnWriteArrayList<>();

    /** The path itself where it is plain. */
    Path of(Path path) {
        if (path.toString().replaceAll(UNSAFE, "").equals(path.toString())) {
            return path;
        }
        try {
            Path folder = Files.createTempDirectory("stoker-link");
            folders.add(folder);
            return Files.createSymbolicLink(
                    folder.resolve(path.getFileName().toString().replaceAll(UNSAFE, "_")), path);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Removes the links, and nothing behind them. */
    @Override
    public void close() {
        folders.forEach(Folders::delete);
    }
}
