package dev.stoker.spec;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The server's part in reading a manifest.
 *
 * @param defaultImage for a manifest that names no image
 * @param imagesByVersion the image for a Spark version such as {@code 3.5}; goes before the default
 * @param namespaces where applications may run; empty for anywhere
 * @param exposure what may be put in front of a driver
 * @param destinations the webhook destinations by name, each with the namespaces that may use it, or none for all;
 *     absent where they are not known, and any name is taken
 */
public record ReaderSettings(
        String defaultImage,
        Map<String, String> imagesByVersion,
        Set<String> namespaces,
        ExposurePolicy exposure,
        @Nullable Map<String, Set<String>> destinations) {
    public static final String DEFAULT_IMAGE = "apache/spark:4.0.1";
    public static final ReaderSettings DEFAULT = new ReaderSettings(DEFAULT_IMAGE, Map.of(), Set.of());

    public ReaderSettings {
        imagesByVersion = Map.copyOf(imagesByVersion);
        namespaces = Set.copyOf(namespaces);
        destinations = destinations == null ? null : Map.copyOf(destinations);
    }

    /** Settings that take any destination. */
    public ReaderSettings(
            String defaultImage, Map<String, String> imagesByVersion, Set<String> namespaces, ExposurePolicy exposure) {
        this(defaultImage, imagesByVersion, namespaces, exposure, null);
    }

    /** Settings that take any Service, Ingress or route. */
    public ReaderSettings(String defaultImage, Map<String, String> imagesByVersion, Set<String> namespaces) {
        this(defaultImage, imagesByVersion, namespaces, ExposurePolicy.UNRESTRICTED);
    }
}
