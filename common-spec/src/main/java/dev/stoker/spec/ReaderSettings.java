package dev.stoker.spec;

import java.util.Map;
import java.util.Set;

/**
 * The server's part in reading a manifest.
 *
 * @param defaultImage for a manifest that names no image
 * @param imagesByVersion the image for a Spark version such as {@code 3.5}; goes before the default
 * @param namespaces where applications may run; empty for anywhere
 * @param exposure what may be put in front of a driver
 */
public record ReaderSettings(
        String defaultImage, Map<String, String> imagesByVersion, Set<String> namespaces, ExposurePolicy exposure) {
    public static final String DEFAULT_IMAGE = "apache/spark:4.0.1";
    public static final ReaderSettings DEFAULT = new ReaderSettings(DEFAULT_IMAGE, Map.of(), Set.of());

    public ReaderSettings {
        imagesByVersion = Map.copyOf(imagesByVersion);
        namespaces = Set.copyOf(namespaces);
    }

    /** Settings that take any Service, Ingress or route. */
    public ReaderSettings(String defaultImage, Map<String, String> imagesByVersion, Set<String> namespaces) {
        this(defaultImage, imagesByVersion, namespaces, ExposurePolicy.UNRESTRICTED);
    }
}
