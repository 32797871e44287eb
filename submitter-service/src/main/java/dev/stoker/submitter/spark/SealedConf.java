package dev.stoker.submitter.spark;

import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.internal.config.ConfigEntry;
import org.apache.spark.internal.config.ConfigReader;
import org.apache.spark.internal.config.SparkConfigProvider;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * Spark settings that see nothing of this process: no environment variable and no system property, whether a builder
 * step asks for it or a value refers to it as {@code ${env:X}} or {@code ${system:x}}. Such a reference stays as typed.
 */
final class SealedConf extends SparkConf {
    private static final long serialVersionUID = 1L;

    /** Values that refer to each other can double with every step, so a few lines could fill the heap. */
    private static final int MAX_REFERRING_VALUES = 200;

    private static final int MAX_CHARACTERS = 4 * 1024 * 1024;

    private final transient ConfigReader sealedReader;
    private int referringValues;
    private long characters;

    SealedConf(Map<String, String> settings) {
        super(false);
        settings.forEach((key, value) -> set(key, value, true));
        SparkConfigProvider provider = new SparkConfigProvider(settings);
        sealedReader = new ConfigReader(key -> counted(provider.get(key)))
                .bindEnv(key -> Option.empty())
                .bindSystem(key -> Option.empty());
    }

    @Override
    public <T> T get(ConfigEntry<T> entry) {
        return entry.readFrom(sealedReader);
    }

    @Override
    public @Nullable String getenv(String name) {
        return null;
    }

    private Option<String> counted(Option<String> value) {
        if (value.isDefined()) {
            characters += value.get().length();
            referringValues += value.get().contains("${") ? 1 : 0;
            if (characters > MAX_CHARACTERS || referringValues > MAX_REFERRING_VALUES) {
                throw new IllegalArgumentException("the ${...} references between settings expand too far");
            }
        }
        return value;
    }
}
