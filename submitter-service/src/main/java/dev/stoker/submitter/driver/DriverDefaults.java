package dev.stoker.submitter.driver;

import dev.stoker.submitter.spark.LocalInputs;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The operator's part in every driver.
 *
 * @param sparkSettings what a manifest overrides
 * @param ingressUrlFormat the Spark UI's URL, with {@code {{$appName}}} and {@code {{$appNamespace}}}
 */
public record DriverDefaults(
        String installation,
        Map<String, String> sparkSettings,
        @Nullable String ingressUrlFormat,
        @Nullable String ingressClass) {
    public DriverDefaults {
        sparkSettings = Map.copyOf(sparkSettings);
        LocalInputs.refuse(sparkSettings);
        for (String key : sparkSettings.keySet()) {
            if (!key.startsWith("spark.")) {
                throw new IllegalArgumentException(
                        "A default Spark setting must begin with \"spark.\", found \"" + key + "\"");
            }
        }
    }
}
