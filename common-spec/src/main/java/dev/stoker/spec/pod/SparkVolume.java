package dev.stoker.spec.pod;

import dev.stoker.spec.document.Field;
import org.jspecify.annotations.Nullable;

/**
 * A volume that Spark adds to a pod and mounts in its container.
 *
 * @param origin the setting that asks for it; absent for one that is always there
 */
public record SparkVolume(
        String name, String path, @Nullable Field origin) {
    /** Spark uses every mount whose volume is named so for scratch files, and else mounts volumes of its own. */
    public static final String LOCAL_DIR = "spark-local-dir-";
}
