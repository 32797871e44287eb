package dev.stoker.spec.sizing;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.draft.Role;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A driver takes a setting that it was not given from its JVM's system properties, and two from its environment
 * variables. Their values depend on quoting and on Secrets, so a size that comes this way counts as unreadable.
 */
final class DriverEnvironment {
    private static final List<String> JVM_OPTIONS =
            List.of("spark.driver.extraJavaOptions", "spark.driver.defaultJavaOptions");

    private static final List<String> VARIABLE_PREFIXES =
            List.of(Role.DRIVER.env(""), Role.DRIVER.kubernetes("secretKeyRef."));

    private static final Map<String, String> SETTING_BY_VARIABLE =
            Map.of("SPARK_EXECUTOR_MEMORY", "spark.executor.memory", "SPARK_EXECUTOR_CORES", "spark.executor.cores");

    private static final Pattern PROPERTY = Pattern.compile("-D(spark\\.[\\w.]+)=");

    private DriverEnvironment() {}

    /**
     * Throws {@link UnreadableSizeException} for such a size.
     *
     * @param container the Spark container of the driver's template
     */
    static void refuseSizes(Map<String, String> settings, JsonNode container) {
        JVM_OPTIONS.forEach(key -> refuseProperties(key, settings.getOrDefault(key, ""), settings));
        variables(settings, container).forEach((name, value) -> {
            String source = "the driver's variable " + name;
            String key = SETTING_BY_VARIABLE.get(name);
            if (key != null) {
                refuseUnlessSet(source, key, settings);
            }
            refuseProperties(source, value, settings);
        });
    }

    private static Map<String, String> variables(Map<String, String> settings, JsonNode container) {
        Map<String, String> variables = new TreeMap<>();
        for (JsonNode variable : container.path("env")) {
            variables.merge(
                    variable.path("name").asText(), variable.path("value").asText(), String::concat);
        }
        settings.forEach((key, value) -> VARIABLE_PREFIXES.stream()
                .filter(key::startsWith)
                .forEach(prefix -> variables.merge(key.substring(prefix.length()), value, String::concat)));
        return variables;
    }

    private static void refuseProperties(String source, String options, Map<String, String> settings) {
        for (Matcher property = PROPERTY.matcher(options); property.find(); ) {
            String key = property.group(1);
            // The driver's own pod exists before its JVM does.
            if (SizeSettings.isSize(key) && !key.contains(".driver.")) {
                refuseUnlessSet(source, key, settings);
            }
        }
    }

    private static void refuseUnlessSet(String source, String key, Map<String, String> settings) {
        if (!settings.containsKey(key)) {
            throw new UnreadableSizeException(source + " sizes the executors: set " + key + " as a Spark setting");
        }
    }
}
