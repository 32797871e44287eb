package dev.stoker.service;

import io.smallrye.config.ConfigMapping;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * The administrator's [Spark defaults](driver.md#default-settings). The submitter applies them, and gc counts them in
 * what a queue charges, so both need the same settings and files.
 */
@ConfigMapping(prefix = "stoker.submitter")
public interface SparkDefaultsConfig {
    /** Spark settings for every driver, as {@code spark-defaults."spark.eventLog.enabled"=true}. A manifest overrides them. */
    Map<String, String> sparkDefaults();

    /** More such settings, in a file of the form of {@code spark-defaults.conf}, read at the start. Absent: none. */
    Optional<Path> sparkDefaultsFile();

    /**
     * A folder with such a file for each namespace that has defaults of its own, named {@code NAMESPACE.conf} and read at
     * the start. They override the two settings above. Absent: none.
     */
    Optional<Path> namespaceDefaultsDir();
}
