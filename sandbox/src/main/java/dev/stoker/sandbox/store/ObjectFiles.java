package dev.stoker.sandbox.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps each object in a file, {@code <type>/<uid>.json}, which is replaced in one step. */
final class ObjectFiles {
    private static final Logger LOG = LoggerFactory.getLogger(ObjectFiles.class);

    private final Path folder;

    ObjectFiles(Path folder) {
        this.folder = folder;
    }

    List<ObjectNode> load(ResourceType type) {
        List<ObjectNode> objects = new ArrayList<>();
        if (!Files.isDirectory(folder.resolve(type.id()))) {
            return objects;
        }
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder.resolve(type.id()), "*.json")) {
            for (Path file : files) {
                try {
                    objects.add(ObjectJson.asObject(ObjectJson.parse(Files.readString(file))));
                } catch (ApiException | IOException e) {
                    LOG.warn("Skipping {}, which is damaged", file);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return objects;
    }

    void save(ResourceType type, ObjectNode object) {
        // A Lease that outlived its holder would only make the next one wait.
        if (type.equals(ResourceTypes.LEASES)) {
            return;
        }
        Path file = file(type, object);
        try {
            Path draft = Files.createDirectories(file.getParent()).resolve("draft");
            Files.write(draft, ObjectJson.MAPPER.writeValueAsBytes(object));
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void delete(ResourceType type, ObjectNode object) {
        try {
            Files.deleteIfExists(file(type, object));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path file(ResourceType type, ObjectNode object) {
        return folder.resolve(type.id()).resolve(ObjectJson.meta(object, "uid") + ".json");
    }
}
