package dev.stoker.spec.draft;

import dev.stoker.spec.Format;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.document.Field;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sees to it that both roles have an image: the manifest's, the server's for the Spark version, or its default. */
final class ImageSelection {
    private static final String VERSION_MARK = "{{SPARK_VERSION}}";
    private static final String DRIVER = Role.DRIVER.kubernetes("container.image");
    private static final String EXECUTOR = Role.EXECUTOR.kubernetes("container.image");

    private static final Pattern SPARK_IMAGE =
            Pattern.compile("(?:^|/)spark(?:-py|-r)?:v?([0-9]\\.[0-9]{1,2}(?:\\.[0-9]{1,2})?)");

    private ImageSelection() {}

    /** Returns the release of Spark that runs, as far as it is known. */
    static @Nullable String settle(Settings settings, Field versionField, ReaderSettings server, Format format) {
        String version = versionField.word();
        String running = version;
        if (!settings.has(Settings.IMAGE) && !(settings.has(DRIVER) && settings.has(EXECUTOR))) {
            String listed = forVersion(version, server);
            String image = Objects.requireNonNullElse(listed, server.defaultImage());
            boolean taken = listed != null && releaseOf(image) == null;
            if (version != null && !taken && !isOf(version, image)) {
                running = releaseOf(image);
                if (listed == null || (format == Format.WATSONX && !version.startsWith(running + "."))) {
                    versionField.warn("the manifest names no image and the server has none for this version, so "
                            + (listed == null ? "its default is used: " : "it uses ") + image);
                }
            }
            settings.put(Settings.IMAGE, image, versionField);
        } else if (format == Format.WATSONX && version != null) {
            // There the version chooses the runtime, where in the other formats it only describes the image.
            String image = String.valueOf(settings.get(settings.has(DRIVER) ? DRIVER : Settings.IMAGE));
            if (!isOf(version, image)) {
                running = releaseOf(image);
                versionField.ignored("conf names the image");
            }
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
        return running;
    }

    /** Whether the image's tag starts with this version: 3.5 fits 3.5.7, and not 3.50. */
    private static boolean isOf(String version, String image) {
        int start = image.lastIndexOf(":" + version);
        int end = start + 1 + version.length();
        return image.contains(VERSION_MARK)
                || (start >= 0 && (end == image.length() || !Character.isDigit(image.charAt(end))));
    }

    /** Only Spark's own images are known to be tagged with its release. */
    private static @Nullable String releaseOf(String image) {
        Matcher tag = SPARK_IMAGE.matcher(image);
        return tag.find() ? tag.group(1) : null;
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
