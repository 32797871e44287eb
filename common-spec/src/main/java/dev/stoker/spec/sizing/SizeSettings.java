package dev.stoker.spec.sizing;

import java.math.BigInteger;
import java.util.Locale;
import java.util.Map;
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

    private String nameInUse(String key) {
        return values.containsKey(key) ? key : OLD_NAMES.getOrDefault(key, key);
    }
}
