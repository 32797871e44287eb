package dev.stoker.spec.watsonx;

import dev.stoker.spec.document.Field;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;
import java.util.Map;

/** A payload's {@code conf}, in which IBM's own {@code ae.} settings stand beside Spark's. */
final class VendorSettings {
    private static final String EVENT_LOG = "spark.eventLog.enabled";

    /** The settings that the model in watsonx.data's SDK has, by the names under which it sends them. */
    private static final Map<String, String> SDK_NAMES = Map.ofEntries(
            Map.entry("spark_app_name", "spark.app.name"),
            Map.entry("spark_hive_metastore_client_auth_mode", "spark.hive.metastore.client.auth.mode"),
            Map.entry("spark_hive_metastore_client_plain_password", "spark.hive.metastore.client.plain.password"),
            Map.entry("spark_hive_metastore_client_plain_username", "spark.hive.metastore.client.plain.username"),
            Map.entry("spark_hive_metastore_truststore_password", "spark.hive.metastore.truststore.password"),
            Map.entry("spark_hive_metastore_truststore_path", "spark.hive.metastore.truststore.path"),
            Map.entry("spark_hive_metastore_truststore_type", "spark.hive.metastore.truststore.type"),
            Map.entry("spark_hive_metastore_use_ssl", "spark.hive.metastore.use.SSL"),
            Map.entry("spark_sql_catalog_implementation", "spark.sql.catalogImplementation"),
            Map.entry("spark_sql_catalog_lakehouse", "spark.sql.catalog.lakehouse"),
            Map.entry("spark_sql_catalog_lakehouse_type", "spark.sql.catalog.lakehouse.type"),
            Map.entry("spark_sql_catalog_lakehouse_uri", "spark.sql.catalog.lakehouse.uri"),
            Map.entry("spark_sql_extensions", "spark.sql.extensions"),
            Map.entry("spark_sql_iceberg_vectorization_enabled", "spark.sql.iceberg.vectorization.enabled"));

    private VendorSettings() {}

    static void read(Field conf, Draft draft) {
        Settings settings = draft.settings();
        conf.entries().forEach((key, entry) -> {
            String setting = SDK_NAMES.get(key);
            if (setting != null) {
                draft.adjust(() -> putUnlessStated(setting, entry, settings));
            } else if (!key.startsWith("ae.")) {
                settings.putRaw(key, entry);
            }
        });
        conf.entries().forEach((key, entry) -> {
            if (key.startsWith("ae.")) {
                translate(key, entry, settings);
            }
        });
        // watsonx.data has a folder for the event log. Spark's default one is in no image, and the driver would fail.
        if (settings.isTrue(EVENT_LOG) && !settings.has("spark.eventLog.dir")) {
            Field enabled = conf.get(EVENT_LOG);
            settings.putDefault(
                    Role.DRIVER.kubernetes("volumes.emptyDir.spark-events.mount.path"), "/tmp/spark-events", enabled);
            enabled.warn("without spark.eventLog.dir, here or in the server's defaults, the log goes with the driver");
        }
    }

    private static void putUnlessStated(String key, Field entry, Settings settings) {
        Settings.Setting stated = settings.find(key);
        String value = entry.text();
        if (stated == null) {
            settings.put(key, value, entry);
        } else if (value != null && !value.equals(stated.value())) {
            new Settings.Setting(value, entry).overriddenBy(stated.origin());
        }
    }

    private static void translate(String key, Field entry, Settings settings) {
        switch (key) {
            case "ae.spark.executor.count" -> settings.put(Settings.INSTANCES, entry);
            case "ae.spark.driver.log.level" -> settings.put("spark.log.level", entry);
            case "ae.spark.autoscale.enable" -> {
                if (entry.isTrue()) {
                    settings.putFlag(Settings.DYNAMIC_ALLOCATION, entry);
                    settings.putDefault(Settings.SHUFFLE_TRACKING, "true", entry);
                }
            }
            default -> entry.ignored("it is a setting of IBM's runtime that Spark has no twin for");
        }
    }
}
