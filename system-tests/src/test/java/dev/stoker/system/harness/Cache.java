package dev.stoker.system.harness;

import java.nio.file.Path;

/** Where the scripts in {@code system-tests} install what the tests need. */
final class Cache {
    private Cache() {}

    static Path folder() {
        return Path.of(System.getenv().getOrDefault("XDG_CACHE_HOME", System.getenv("HOME") + "/.cache"), "stoker");
    }
}
