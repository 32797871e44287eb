package dev.stoker.sandbox;

import java.util.Locale;

/** Stoker's four services. */
public enum Service {
    GATEWAY,
    SUBMITTER,
    WATCHER,
    GC;

    /** The name in file names and messages, such as {@code gateway}. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
