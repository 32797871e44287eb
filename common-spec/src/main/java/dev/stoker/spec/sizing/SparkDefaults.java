package dev.stoker.spec.sizing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The Spark settings that an administrator gives to applications, and that a manifest overrides.
 *
 * @param installation for every application
 * @param namespaces by namespace, on top of the installation's
 */
public record SparkDefaults(Map<String, String> installation, Map<String, Map<String, String>> namespaces) {
    public static final SparkDefaults NONE = new SparkDefaults(Map.of(), Map.of());

    public SparkDefaults {
        installation = Map.copyOf(installation);
        namespaces = namespaces.entrySet().stream()
                .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, own -> Map.copyOf(own.getValue())));
    }

    /** The defaults of an application in this namespace. */
    public Map<String, String> of(String namespace) {
        Map<String, String> own = namespaces.get(namespace);
        if (own == null) {
            return installation;
        }
        Map<String, String> merged = new HashMap<>(installation);
        merged.putAll(own);
        return Map.copyOf(merged);
    }

    /** For each of these settings that decides a size and cannot be read: its name, what was expected and what was found. */
    public static List<String> unreadableSizes(Map<String, String> settings) {
        SizeSettings sizes = new SizeSettings(settings);
        return settings.keySet().stream()
                .sorted()
                .flatMap(key -> sizes.fault(key).stream())
                .toList();
    }

    /** Without the values, which may be secret. */
    @Override
    public String toString() {
        return "SparkDefaults[installation=" + installation.keySet() + ", namespaces=" + namespaces.keySet() + "]";
    }
}
