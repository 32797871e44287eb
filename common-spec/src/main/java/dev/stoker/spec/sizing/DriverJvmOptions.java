package dev.stoker.spec.sizing;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A driver takes a setting that it was not given from its JVM's system properties, and sizes its executors by that. */
final class DriverJvmOptions {
    private static final List<String> SETTINGS = List.of(
            "spark.driver.extraJavaOptions",
            "spark.driver.defaultJavaOptions",
            "spark.kubernetes.driverEnv.JAVA_TOOL_OPTIONS",
            "spark.kubernetes.driverEnv.JDK_JAVA_OPTIONS",
            "spark.kubernetes.driverEnv.SPARK_SUBMIT_OPTS");

    private static final Pattern SIZE_PROPERTY = Pattern.compile("-D(spark\\.(?:"
            + "executor\\.(?:instances|cores|memory|memoryOverhead|memoryOverheadFactor|minMemoryOverhead|pyspark\\.memory)"
            + "|yarn\\.executor\\.memoryOverhead|kubernetes\\.executor\\.request\\.cores"
            + "|memory\\.offHeap\\.(?:enabled|size)|unsafe\\.offHeap"
            + "|(?:streaming\\.)?dynamicAllocation\\.(?:enabled|(?:min|initial|max)Executors)))=");

    private DriverJvmOptions() {}

    /** Throws {@link UnreadableSizeException} for such a property, since quoting decides which value the JVM gets. */
    static void refuseHiddenSizes(Map<String, String> settings) {
        for (String key : SETTINGS) {
            Matcher property = SIZE_PROPERTY.matcher(settings.getOrDefault(key, ""));
            while (property.find()) {
                if (!settings.containsKey(property.group(1))) {
                    throw new UnreadableSizeException(key + ": -D" + property.group(1)
                            + " sizes the executors; write it as a Spark setting instead");
                }
            }
        }
    }
}
