package dev.stoker.submitter.driver;

import dev.stoker.service.SparkDefaultsReader;
import dev.stoker.spec.sizing.SparkDefaults;
import dev.stoker.submitter.spark.LocalInputs;
import dev.stoker.submitter.spark.UnbuildableException;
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
        SparkDefaults sparkSettings,
        @Nullable String ingressUrlFormat,
        @Nullable String ingressClass) {
    public DriverDefaults {
        check(SparkDefaultsReader.INSTALLATION, sparkSettings.installation());
        sparkSettings.namespaces().forEach((namespace, own) -> check(SparkDefaultsReader.sourceOf(namespace), own));
    }

    /** With the same Spark settings in every namespace. */
    public DriverDefaults(
            String installation,
            Map<String, String> sparkSettings,
            @Nullable String ingressUrlFormat,
            @Nullable String ingressClass) {
        this(installation, new SparkDefaults(sparkSettings, Map.of()), ingressUrlFormat, ingressClass);
    }

    private static void check(String source, Map<String, String> settings) {
        try {
            LocalInputs.refuse(settings);
        } catch (UnbuildableException e) {
            throw new IllegalArgumentException(source + ": " + e.getMessage(), e);
        }
        for (String key : settings.keySet()) {
            if (!key.startsWith("spark.")) {
                throw new IllegalArgumentException(
                        source + ": a default Spark setting must begin with \"spark.\", found \"" + key + "\"");
            }
        }
    }
}
