package dev.stoker.cli.manifests;

import dev.stoker.cli.failure.CommandException;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestText;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reads all that the user named before anything is sent, so that a wrong path submits nothing. A file that is there and
 * cannot be read is one faulty manifest among the others.
 */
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
                    Path path = Path.of(name);
                    manifests.addAll(Files.isDirectory(path) ? folder(path, recursive) : documents(path));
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
            throw CommandException.invalid("There is no Spark application, schedule or queue in "
                    + (names.equals(List.of(STANDARD_INPUT)) ? "standard input" : String.join(", ", names))
                    + ". Name a manifest, or a folder with .yaml, .yml or .json files.");
        }
        return manifests;
    }

    private static List<Manifest> folder(Path folder, boolean recursive) throws IOException {
        List<Manifest> manifests = new ArrayList<>();
        try (Stream<Path> entries = Files.list(folder)) {
            // Hidden files and folders are the leavings of editors and tools.
            for (Path entry : entries.filter(
                            path -> !path.getFileName().toString().startsWith("."))
                    .sorted()
                    .toList()) {
                try {
                    if (recursive && Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
                        manifests.addAll(folder(entry, true));
                    } else if (entry.toString().matches("(?is).*\\.(ya?ml|json)")
                            && (Files.isRegularFile(entry) || !Files.exists(entry))) {
                        manifests.addAll(documents(entry));
                    }
                } catch (IOException e) {
                    manifests.add(
                            Manifest.unreadable(entry.toString(), "cannot be read: " + CommandException.reason(e)));
                }
            }
        }
        return manifests;
    }

    private static List<Manifest> documents(Path file) throws IOException {
        try (InputStream bytes = Files.newInputStream(file)) {
            return documents(file.toString(), bytes);
        }
    }

    private static List<Manifest> documents(String file, InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_MEBIBYTES << 20);
        if (bytes.length == MAX_MEBIBYTES << 20) {
            return List.of(Manifest.unreadable(file, "has " + MAX_MEBIBYTES + " MiB or more, so it is no manifest"));
        }
        try {
            return ManifestText.split(ManifestText.decode(bytes)).stream()
                    .map(document -> new Manifest(file, document, true))
                    .toList();
        } catch (InvalidManifestException e) {
            return List.of(Manifest.unreadable(file, String.valueOf(e.getMessage())));
        }
    }
}
