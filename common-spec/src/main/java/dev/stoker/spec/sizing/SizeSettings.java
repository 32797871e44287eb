package dev.stoker.spec.sizing;

import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads numbers, sizes and switches from Spark settings as Spark does, under their old names too. Spark's own parsers
 * would bring all of Spark into gc.
 *
 * <p>A {@code ${...}} reference is never followed: the driver fills it in, from an environment and from settings that do
 * not exist yet. Spark also takes negative sizes, which would shrink a sum. Both throw {@link UnreadableSizeException}.
 */
record SizeSettings(Map<String, String> values) {
    /** Each counts only where the present name is not set. */
    private static final Map<String, String> OLD_NAMES = Map.of(
            "spark.driver.memoryOverhead", "spark.yarn.driver.memoryOverhead",
            "spark.executor.memoryOverhead", "spark.yarn.executor.memoryOverhead",
            "spark.memory.offHeap.enabled", "spark.unsafe.offHeap");

    private static final String UNITS = "bkmgtp";
    private static final Pattern SIZE = Pattern.compile("([0-9]{1,30})(?:(b)|([kmgtp])i?b?)?");

    /** Low enough for a container's four sizes to be added up. */
    private static final BigInteger MAX_MEBIBYTES = BigInteger.ONE.shiftLeft(60);

    private static final String ROLE = "spark\\.(yarn\\.|kubernetes\\.)?(driver|executor)\\.";
    private static final String DYNAMIC = "spark\\.(streaming\\.)?dynamicAllocation\\.";

    /** The settings that decide a size, by how each is read. */
    private static final List<Rule> RULES = List.of(
            new Rule(
                    ROLE + "(memory|memoryOverhead|minMemoryOverhead|pyspark\\.memory)|spark\\.memory\\.offHeap\\.size",
                    (settings, key) -> settings.mebibytes(key, 0)),
            new Rule(
                    ROLE + "(cores|instances)|" + DYNAMIC + "(min|initial|max)Executors",
                    (settings, key) -> settings.count(key, 0)),
            new Rule(
                    "spark\\.(driver|executor|kubernetes)\\.memoryOverheadFactor",
                    (settings, key) -> settings.factor(key, 0)),
            new Rule(ROLE + "request\\.cores", (settings, key) -> Quantities.amount(key, settings.text(key, ""))),
            new Rule(
                    DYNAMIC + "enabled|spark\\.memory\\.offHeap\\.enabled|spark\\.unsafe\\.offHeap",
                    SizeSettings::checkSwitch));

    private record Rule(Pattern keys, BiConsumer<SizeSettings, String> reader) {
        Rule(String keys, BiConsumer<SizeSettings, String> reader) {
            this(Pattern.compile(keys), reader);
        }
    }

    /** Whether this setting decides the size or the number of pods. */
    static boolean isSize(String key) {
        return ruleFor(key).isPresent();
    }

    /** Why a setting cannot be read; empty if it can, or if it decides no size. */
    Optional<String> fault(String key) {
        return ruleFor(key).flatMap(rule -> {
            try {
                rule.reader().accept(this, key);
                return Optional.empty();
            } catch (UnreadableSizeException e) {
                return Optional.of(e.reason());
            }
        });
    }

    boolean has(String key) {
        return text(key) != null;
    }

    @Nullable
    String text(String key) {
        String value = values.get(nameInUse(key));
        return value == null ? null : value.strip();
    }

    String text(String key, String absent) {
        String value = text(key);
        return value == null ? absent : value;
    }

    /** Whether a switch that is off by default is on, or has a value that could turn it on. */
    boolean mayBeOn(String key) {
        return !text(key, "false").equalsIgnoreCase("false");
    }

    /** Whether such a switch is off, or has a value that could leave it off. */
    boolean mayBeOff(String key) {
        return !text(key, "false").equalsIgnoreCase("true");
    }

    private void checkSwitch(String key) {
        if (mayBeOn(key) && mayBeOff(key)) {
            throw new UnreadableSizeException(key, "true or false", text(key, ""));
        }
    }

    int count(String key, int absent) {
        String value = text(key, Integer.toString(absent));
        try {
            int count = Integer.parseInt(value);
            if (count >= 0) {
                return count;
            }
        } catch (NumberFormatException e) {
            // Reported below, like a negative number.
        }
        throw new UnreadableSizeException(key, "a whole number such as 2", value);
    }

    double factor(String key, double absent) {
        String value = text(key, Double.toString(absent));
        try {
            double factor = Double.parseDouble(value);
            if (factor >= 0) {
                return factor;
            }
        } catch (NumberFormatException e) {
            // Reported below, like a negative number.
        }
        throw new UnreadableSizeException(key, "a fraction such as 0.1", value);
    }

    /** A size that is in mebibytes where it has no unit, rounded down. */
    long mebibytes(String key, long absent) {
        return size(key, absent, "m");
    }

    /** The mebibytes of a size that is in bytes where it has no unit, rounded down. */
    long bytesAsMebibytes(String key) {
        return size(key, 0, "b");
    }

    private long size(String key, long absent, String plainUnit) {
        String value = text(key);
        if (value == null) {
            return absent;
        }
        Matcher size = SIZE.matcher(value.toLowerCase(Locale.ROOT));
        if (!size.matches()) {
            throw new UnreadableSizeException(nameInUse(key), "a size such as 512m or 2g", value);
        }
        String unit = size.group(2) != null ? size.group(2) : size.group(3) != null ? size.group(3) : plainUnit;
        return new BigInteger(size.group(1))
                .shiftLeft(10 * UNITS.indexOf(unit) - 20)
                .min(MAX_MEBIBYTES)
                .longValue();
    }

    private static Optional<Rule> ruleFor(String key) {
        return RULES.stream().filter(rule -> rule.keys().matcher(key).matches()).findFirst();
    }

    private String nameInUse(String key) {
        return values.containsKey(key) ? key : OLD_NAMES.getOrDefault(key, key);
    }
}
