package dev.stoker.spec;

import java.util.Map;
import java.util.Set;

/**
 * The server's part in reading a manifest.
 *
 * @param defaultImage for a manifest that names no image
 * @param imagesByVersion the image for a Spark version such as {@code 3.5}; goes before the default
 * @param namespaces where applications may run; empty for anywhere
 */
public record ReaderSettings(String defaultImage, Map<String, String> imagesByVersion, Set<String> namespaces) {
    public static final String DEFAULT_IMAGE = "apache/spark:4.0.1";
    public static final ReaderSettings DEFAULT = new ReaderSettings(DEFAULT_IMAGE, Map.of(), Set.of());

    public ReaderSettings {
        imagesByVersion = Map.copyOf(imagesByVersion);
        namespaces = Set.copyOf(namespaces);
    }
}
