package dev.stoker.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.testing.Prerequisites;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The services of the last release, which {@code system-tests/released} builds. */
public final class Release {
    /** It logs an error where a shutdown closes a watch whose connection is already gone. */
    static final Map<String, String> SETTINGS =
            Map.of("quarkus.log.category.\"io.fabric8.kubernetes.client.vertx.VertxWebSocket\".level", "OFF");

    private Release() {}

    /** Without them the test is skipped, except in CI, where it fails. */
    public static Artifacts last() {
        Path folder = Cache.folder().resolve("released/" + commit());
        Prerequisites.here()
                .require(
                        Files.exists(folder.resolve("installed")),
                        "the last release is not built: run system-tests/released");
        return new Artifacts(folder);
    }

    private static String commit() {
        try (InputStream file = Release.class.getResourceAsStream("/released-commit.txt")) {
            return new String(file.readAllBytes(), UTF_8).strip();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
