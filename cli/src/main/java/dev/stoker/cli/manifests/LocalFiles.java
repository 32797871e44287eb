package dev.stoker.cli.manifests;

import dev.stoker.cli.failure.CommandException;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Upload;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** The files on this machine that a manifest names by a path. A relative one is beside the manifest, or else here. */
public final class LocalFiles {
    private static final LocalDateTime MODIFIED = LocalDateTime.of(2000, 1, 1, 0, 0);

    /** Each path as the manifest has it, with what is there. */
    private final Map<String, Optional<Path>> files = new LinkedHashMap<>();

    public LocalFiles(Manifest manifest, Reading reading) {
        reading.paths().forEach(path -> files.put(path, find(path, manifest)));
    }

    /** The paths at which this machine has a file. */
    public List<String> present() {
        return files.entrySet().stream()
                .filter(file -> file.getValue().filter(Files::isRegularFile).isPresent())
                .map(Map.Entry::getKey)
                .toList();
    }

    /**
     * The files as a zip in base64; absent where there are none.
     *
     * @param warnings is told of each absolute path that is left to the image
     */
    public @Nullable String zip(Consumer<String> warnings) throws InvalidManifestException {
        Map<String, Path> byName = new TreeMap<>();
        List<String> leftToImage = new ArrayList<>();
        for (Map.Entry<String, Optional<Path>> file : files.entrySet()) {
            String path = file.getKey();
            Path found = file.getValue().orElse(null);
            if (found == null && path.startsWith("/")) {
                leftToImage.add(path);
            } else if (found == null) {
                throw refusal("there is no file " + path + " to upload; name a file of the image as local:///path");
            } else if (!Files.isRegularFile(found)) {
                throw refusal(path + " is not a file: pack a folder as a zip, and name that");
            } else if (!found.equals(byName.computeIfAbsent(Upload.nameOf(path), name -> found))) {
                throw sameName(path);
            }
        }
        for (String path : leftToImage) {
            if (byName.containsKey(Upload.nameOf(path))) {
                throw sameName(path);
            }
            warnings.accept(path + " is not on this machine, so it is looked up inside the image.");
        }
        return byName.isEmpty() ? null : Base64.getEncoder().encodeToString(pack(byName));
    }

    private static byte[] pack(Map<String, Path> byName) throws InvalidManifestException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        Path reading = Path.of("");
        long unpacked = 0;
        try (ZipOutputStream zip = new ZipOutputStream(packed)) {
            zip.setLevel(Deflater.BEST_COMPRESSION);
            for (Map.Entry<String, Path> file : byName.entrySet()) {
                reading = file.getValue();
                unpacked += Files.size(reading);
                if (unpacked > Upload.MAX_UNPACKED_BYTES) {
                    throw refusal("with " + file.getKey() + " the files have " + (unpacked >> 20) + " MiB, and "
                            + Upload.LIMITS);
                }
                ZipEntry entry = new ZipEntry(file.getKey());
                entry.setTimeLocal(MODIFIED);
                zip.putNextEntry(entry);
                Files.copy(reading, zip);
            }
        } catch (IOException e) {
            throw refusal("cannot read " + reading + ": " + CommandException.reason(e));
        }
        if (packed.size() > Upload.MAX_ZIP_BYTES) {
            throw refusal("the files have " + (packed.size() + 1023) / 1024 + " KiB compressed, and " + Upload.LIMITS);
        }
        return packed.toByteArray();
    }

    private static Optional<Path> find(String path, Manifest manifest) {
        try {
            Path beside = manifest.numbered() ? Path.of(manifest.file()).resolveSibling(path) : Path.of(path);
            return Stream.of(beside, Path.of(path))
                    .filter(Files::exists)
                    .findFirst()
                    .map(found -> found.toAbsolutePath().normalize());
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    private static InvalidManifestException sameName(String path) {
        return refusal(path + " has the name of another file, and Spark puts all into one folder: rename one");
    }

    private static InvalidManifestException refusal(String message) {
        return new InvalidManifestException(List.of(new Fault("--upload", message, null)), false, null, null);
    }
}
