package dev.stoker.spec.sparkconf;

import dev.stoker.spec.RefusedSettings;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.files.FileLocations;
import dev.stoker.spec.kubernetes.Names;
import dev.stoker.spec.kubernetes.Sizes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Checks the Spark settings that shape the pods and puts them in Spark's spelling, so that a slip is refused with its
 * field instead of failing the submission later. All other settings pass as typed.
 */
public final class SettingRules {
    /** Gives the value to keep, or reports why there is none. */
    private interface Rule {
        @Nullable
        String accept(String value, Field origin);
    }

    private static final Set<String> SPARK_LABELS =
            Set.of("spark-role", "spark-app-selector", "spark-app-name", "spark-version", "spark-exec-id");
    private static final String K = "spark.kubernetes.";
    private static final List<String> LABELS = List.of(K + "driver.label.", K + "executor.label.");
    private static final List<String> OTHER_LABELS = List.of(
            K + "node.selector.",
            K + "driver.node.selector.",
            K + "executor.node.selector.",
            K + "driver.service.label.");
    private static final List<String> ANNOTATIONS =
            List.of(K + "driver.annotation.", K + "executor.annotation.", K + "driver.service.annotation.");
    private static final Pattern APP_ID_MARKS = Pattern.compile("\\{\\{(APP_ID|EXECUTOR_ID)}}");
    private static final Pattern DIGITS = Pattern.compile("[0-9]{1,9}");
    private static final Pattern PART_OF_A_CPU = Pattern.compile("\\d{0,9}\\.0{0,9}[1-9]\\d{0,9}|\\d{1,9}m");
    private static final Pattern FACTOR = Pattern.compile("[0-9]{1,3}(\\.[0-9]{0,20})?|\\.[0-9]{1,20}");
    private static final Map<String, Rule> RULES = rules();

    private SettingRules() {}

    /** The value to keep for a setting; absent if it is left out or refused, which is reported to its field. */
    public static @Nullable String accept(String key, String value, Field origin) {
        String ignored = IgnoredSettings.reason(key, value);
        Optional<String> refusal = RefusedSettings.refusal(key, value);
        Rule rule = RULES.get(key);
        if (value.isBlank() && (ignored != null || refusal.isPresent() || rule != null)) {
            // A template's way to leave a setting out.
            return null;
        }
        if (ignored != null) {
            origin.ignored(ignored);
            return null;
        }
        if (refusal.isPresent()) {
            origin.fault(refusal.get());
            return null;
        }
        if (rule != null) {
            return rule.accept(value.strip(), origin);
        }
        String label = after(LABELS, key);
        String annotation = after(ANNOTATIONS, key);
        if (label != null && isReservedLabel(label)) {
            origin.ignored("Spark and Stoker set this label themselves");
            return null;
        }
        label = label == null ? after(OTHER_LABELS, key) : label;
        if (label != null) {
            Names.checkLabel(label, APP_ID_MARKS.matcher(value).replaceAll("0"), origin);
        } else if (annotation != null) {
            Names.checkKey(annotation, origin);
        }
        return value;
    }

    /** The settings whose values are checked. */
    static Set<String> keys() {
        return RULES.keySet();
    }

    /** Whether Spark or Stoker finds its pods by this label. */
    private static boolean isReservedLabel(String key) {
        return SPARK_LABELS.contains(key) || key.startsWith("stoker.dev/");
    }

    private static Map<String, Rule> rules() {
        Rule factor = expect(FACTOR.asMatchPredicate(), "a fraction such as 0.1");
        Rule cpu = expect(Sizes::isQuantity, "a CPU quantity such as 2, 0.5 or 500m");
        Rule image = expect(SettingRules::isImage, "an image such as apache/spark:4.0.1");
        Map<String, Rule> rules = new HashMap<>();
        for (String role : List.of("driver", "executor")) {
            rules.put("spark." + role + ".cores", cores(role));
            rules.put("spark." + role + ".memory", SettingRules::heap);
            rules.put("spark." + role + ".memoryOverhead", SettingRules::overhead);
            rules.put("spark." + role + ".memoryOverheadFactor", factor);
            rules.put(K + role + ".request.cores", cpu);
            rules.put(K + role + ".limit.cores", cpu);
            rules.put(K + role + ".container.image", image);
            rules.put(K + "authenticate." + role + ".serviceAccountName", (value, origin) -> Names.objectName(origin));
        }
        rules.put(K + "container.image", image);
        rules.put(
                K + "container.image.pullPolicy",
                (value, origin) -> origin.oneOf(List.of("Always", "IfNotPresent", "Never")));
        rules.put(K + "driver.pod.name", (value, origin) -> Names.objectName(origin));
        rules.put("spark.executor.instances", count(0));
        for (String bound : List.of("initialExecutors", "minExecutors", "maxExecutors")) {
            rules.put("spark.dynamicAllocation." + bound, count(0));
        }
        rules.put("spark.executor.pyspark.memory", SettingRules::overhead);
        rules.put(K + "memoryOverheadFactor", factor);
        rules.put(K + "pyspark.pythonVersion", expect("3"::equals, "3"));
        for (String paths : FileLocations.SETTINGS) {
            rules.put(paths, FileLocations::resolveAll);
        }
        rules.put("spark.submit.deployMode", (value, origin) -> null);
        for (String port : List.of("spark.ui.port", "spark.driver.port", "spark.driver.blockManager.port")) {
            rules.put(port, SettingRules::port);
        }
        return Map.copyOf(rules);
    }

    private static @Nullable String port(String value, Field origin) {
        return origin.number(1, 65_535) == null ? null : value;
    }

    private static Rule count(int min) {
        return (value, origin) -> {
            if (DIGITS.matcher(value).matches() && Integer.parseInt(value) >= min) {
                return Integer.toString(Integer.parseInt(value));
            }
            Long number = origin.required().number(min, Integer.MAX_VALUE);
            return number == null ? null : number.toString();
        };
    }

    private static Rule cores(String role) {
        return (value, origin) -> {
            if (PART_OF_A_CPU.matcher(value).matches()) {
                origin.fault("expected a whole number, found \"" + value + "\": ask for a part of a CPU with " + K
                        + role + ".request.cores, which is kubeflow's coreRequest");
                return null;
            }
            return count(1).accept(value, origin);
        };
    }

    private static @Nullable String heap(String value, Field origin) {
        String memory = Sizes.sparkMemory(value, origin);
        if (memory != null && Sizes.bytes(memory) < 1 << 20) {
            origin.unexpected("at least 1m");
        }
        return memory;
    }

    /** Unlike the heap, Spark and kubeflow define these as mebibytes where no unit is given. */
    private static @Nullable String overhead(String value, Field origin) {
        if (DIGITS.matcher(value).matches()) {
            origin.warn("%1$s has no unit, and is read as mebibytes: write %1$sm".formatted(value));
            return Sizes.sparkMemory(value + "m", origin);
        }
        return Sizes.sparkMemory(value, origin);
    }

    private static boolean isImage(String value) {
        return !value.isEmpty() && !value.contains(" ") && !value.contains("\n") && !value.contains("${");
    }

    private static Rule expect(Predicate<String> valid, String expectation) {
        return (value, origin) -> {
            if (valid.test(value)) {
                return value;
            }
            origin.unexpected(expectation);
            return null;
        };
    }

    private static @Nullable String after(List<String> prefixes, String key) {
        for (String prefix : prefixes) {
            if (key.startsWith(prefix)) {
                return key.substring(prefix.length());
            }
        }
        return null;
    }
}
