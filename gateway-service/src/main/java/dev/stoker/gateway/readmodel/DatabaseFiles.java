package dev.stoker.gateway.readmodel;

import dev.stoker.service.StokerConfig;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Each start has a database file of its own, so that one left by a crash is never opened. This removes them. */
@Singleton
class DatabaseFiles {

    private static final Logger LOG = Logger.getLogger(DatabaseFiles.class);

    private final Path folder;
    private final String start;

    DatabaseFiles(StokerConfig config, @ConfigProperty(name = "quarkus.uuid") String start) {
        this.folder = Path.of(config.dataDir());
        this.start = start;
    }

    void removeEarlier(@Observes StartupEvent event) {
        remove(name -> !name.contains(start));
    }

    @PreDestroy
    void removeOwn() {
        remove(name -> name.contains(start));
    }

    private void remove(Predicate<String> names) {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "read-model-*.db")) {
            for (Path file : files) {
                if (names.test(file.getFileName().toString())) {
                    Files.deleteIfExists(file);
                }
            }
        } catch (NoSuchFileException wiped) {
            LOG.debugf("%s is gone already", folder);
        } catch (IOException e) {
            LOG.warnf("Could not remove an old read model from %s: %s", folder, e);
        }
    }
}
