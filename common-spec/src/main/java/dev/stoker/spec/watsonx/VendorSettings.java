package dev.stoker.spec.watsonx;

import dev.stoker.spec.document.Field;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;

/** A payload's {@code conf}, in which IBM's own {@code ae.} settings stand beside Spark's. */
final class VendorSettings {
    private static final String EVENT_LOG = "spark.eventLog.enabled";

    private VendorSettings() {}

    static void read(Field conf, Settings settings) {
        conf.entries().forEach((key, entry) -> {
            if (!key.startsWith("ae.")) {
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
            default -> entry.ignored("it is a setting of watsonx.data that Spark has no twin for");
        }
    }
}
