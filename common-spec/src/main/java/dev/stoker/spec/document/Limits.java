package dev.stoker.spec.document;

import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The bounds that keep any input cheap to read, and the refusals for a text that cannot be read at all. */
public final class Limits {
    public static final int MAX_BYTES = 512 * 1024;
    public static final int MAX_DEPTH = 64;

    private Limits() {}

    /** Refuses a manifest of more than {@link #MAX_BYTES}. */
    public static void checkSize(long bytes) throws InvalidManifestException {
        if (bytes > MAX_BYTES) {
            String message = "the manifest is larger than the limit of 512 KiB: keep large data in a ConfigMap or in"
                    + " storage, and refer to it";
            throw new InvalidManifestException(List.of(new Fault("", message, null)), true, null, null);
        }
    }

    /** Refuses a text whose UTF-8 is longer than {@link #MAX_BYTES}. */
    public static void checkSize(String text) throws InvalidManifestException {
        checkSize(text.length());
        if (text.length() > MAX_BYTES / 3) {
            checkSize(text.getBytes(StandardCharsets.UTF_8).length);
        }
    }

    static void checkDepth(int depth, int line) throws InvalidManifestException {
        if (depth > MAX_DEPTH) {
            throw unreadable("the manifest is nested deeper than the limit of " + MAX_DEPTH + " levels", line);
        }
    }

    static InvalidManifestException unreadable(String message, int line) {
        return new InvalidManifestException(List.of(new Fault("", message, line > 0 ? line : null)), false, null, null);
    }
}
