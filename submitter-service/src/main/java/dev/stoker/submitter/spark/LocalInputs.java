package dev.stoker.submitter.spark;

import dev.stoker.spec.RefusedSettings;
import java.util.Map;

/**
 * Guards against the settings on which Spark's builder would read a file, fetch a URL or load a class in this process.
 * The manifest reader refuses them first; this check also covers default settings and orders that did not come through it.
 */
public final class LocalInputs {
    private LocalInputs() {}

    /** Throws {@link UnbuildableException} for such a setting, naming the alternative. */
    public static void refuse(Map<String, String> settings) {
        settings.forEach((key, value) -> RefusedSettings.alternativeToLocalInput(key, value)
                .ifPresent(alternative -> {
                    throw new UnbuildableException(
                            key + " would be read on Stoker's own machine, and is not allowed: " + alternative);
                }));
    }
}
