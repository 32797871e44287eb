package dev.stoker.spec.draft;

import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.document.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sees to it that both roles have an image: the manifest's, the server's for the Spark version, or its default. */
final class Images {
    private static final String VERSION_MARK = "{{SPARK_VERSION}}";
    private static final String DRIVER = Role.DRIVER.kubernetes("container.image");
    private static final String EXECUTOR = Role.EXECUTOR.kubernetes("container.image");

    private Images() {}

    static void settle(Settings settings, Field versionField, ReaderSettings server) {
        String version = versionField.word();
        if (!settings.has(Settings.IMAGE) && !(settings.has(DRIVER) && settings.has(EXECUTOR))) {
            String image = forVersion(version, server);
            if (image == null) {
                image = server.defaultImage();
                if (version != null && !image.contains(":" + version) && !image.contains(VERSION_MARK)) {
                    versionField.warn("the manifest names no image and the server has none for this version, so its"
                            + " default is used: " + image);
                }
            }
            settings.put(Settings.IMAGE, image, versionField);
        }
        for (String key : List.of(Settings.IMAGE, DRIVER, EXECUTOR)) {
            Settings.Setting image = settings.find(key);
            if (image == null || !image.value().contains(VERSION_MARK)) {
                continue;
            }
            if (version == null) {
                versionField.fault("is required to fill in " + VERSION_MARK + " in the image");
            } else if (version.length() > 128) {
                versionField.unexpected("a version such as 4.0.1");
            } else {
                settings.take(key);
                settings.put(key, image.value().replace(VERSION_MARK, version), versionField);
            }
        }
    }

    /** Tries {@code 3.5.7}, then {@code 3.5}, then {@code 3}. */
    private static @Nullable String forVersion(@Nullable String version, ReaderSettings server) {
        String wanted = version == null || version.length() > 128 ? "" : version;
        while (!wanted.isEmpty() && !server.imagesByVersion().containsKey(wanted)) {
            wanted = wanted.substring(0, Math.max(0, wanted.lastIndexOf('.')));
        }
        return server.imagesByVersion().get(wanted);
    }
}
