package dev.stoker.spec;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The folder beside the checkout that holds the two operators' examples and CRDs, which are not ours to copy. */
final class OthersFiles {
    private OthersFiles() {}

    /** A path in it; skips the test where the folder is absent. */
    static Path resolve(String path) {
        Path file = Path.of(System.getProperty("stoker.root", ".."), "..", "shared", path);
        assumeTrue(Files.exists(file), () -> file + " is absent");
        return file;
    }
}
