package dev.stoker.cli.manifests;

import dev.stoker.cli.failure.CommandException;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestText;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Reads all that the user named before anything is sent, so that a wrong path submits nothing. */
public final class ManifestFiles {
    /** The name that stands for standard input. */
    public static final String STANDARD_INPUT = "-";

    private static final int MAX_MEBIBYTES = 64;

    private ManifestFiles() {}

    /** @param names files, folders and {@link #STANDARD_INPUT} */
    public static List<Manifest> read(List<String> names, boolean recursive, InputStream in) {
        List<Manifest> manifests = new ArrayList<>();
        for (String name : names) {
            try {
                if (name.equals(STANDARD_INPUT)) {
                    manifests.addAll(documents("<stdin>", in));
                } else {
                    files(Path.of(name), recursive).forEach(file -> manifests.addAll(documents(file)));
                }
            } catch (IOException e) {
                throw CommandException.unreadable(name, e);
            } catch (UncheckedIOException e) {
                throw CommandException.unreadable(name, new IOException(e.getMessage()));
            } catch (InvalidPathException e) {
                throw CommandException.invalid(name + " is not a file name that this system's locale can spell.");
            }
        }
        if (manifests.stream().allMatch(manifest -> manifest.otherKind() != null)) {
            throw CommandException.invalid("There is no Spark application in "
                    + (names.equals(List.of(STANDARD_INPUT)) ? "standard input" : String.join(", ", names))
                    + ". Name a manifest, or a folder with .yaml, .yml or .json files.");
        }
        return manifests;
    }

    private static List<Path> files(Path path, boolean recursive) throws IOException {
        if (!Files.isDirectory(path)) {
            return List.of(path);
        }
        // The dot makes the walk enter a folder that is named by a link.
        Path folder = path.resolve(".");
        try (Stream<Path> all = Files.walk(folder, recursive ? Integer.MAX_VALUE : 1)) {
            return all.map(folder::relativize)
                    .filter(ManifestFiles::looksLikeManifest)
                    .map(path::resolve)
                    .filter(Files::isRegularFile)
                    .sorted()
                    .toList();
        }
    }

    /** Hidden files and folders are the leavings of editors and tools. */
    private static boolean looksLikeManifest(Path relative) {
        for (Path part : relative) {
            if (part.toString().startsWith(".")) {
                return false;
            }
        }
        return relative.toString().matches("(?is).*\\.(ya?ml|json)");
    }

    private static List<Manifest> documents(Path file) {
        try (InputStream bytes = Files.newInputStream(file)) {
            return documents(file.toString(), bytes);
        } catch (IOException e) {
            throw CommandException.unreadable(file, e);
        }
    }

    private static List<Manifest> documents(String file, InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_MEBIBYTES << 20);
        if (bytes.length == MAX_MEBIBYTES << 20) {
            throw CommandException.invalid(file + " has " + MAX_MEBIBYTES + " MiB or more, so it is no manifest.");
        }
        try {
            return ManifestText.split(ManifestText.decode(bytes)).stream()
                    .map(document -> new Manifest(file, document, true))
                    .toList();
        } catch (InvalidManifestException e) {
            throw CommandException.invalid(file + ": " + e.getMessage());
        }
    }
}
