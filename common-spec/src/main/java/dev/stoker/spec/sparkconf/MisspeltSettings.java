package dev.stoker.spec.sparkconf;

import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Warns of a key that is a slip away from a setting that shapes the pods. Spark takes any key, and has too many to list,
 * so all others pass without a word.
 */
public final class MisspeltSettings {
    private static final List<String[]> KNOWN = Stream.concat(
                    SettingRules.keys().stream(), Stream.of("spark.dynamicAllocation.enabled"))
            .sorted()
            .map(MisspeltSettings::words)
            .toList();

    private MisspeltSettings() {}

    public static void check(String key, Field origin) {
        String[] written = words(key);
        if (KNOWN.stream().noneMatch(known -> Arrays.equals(written, known))) {
            KNOWN.stream()
                    .filter(known -> isSlip(written, known))
                    .findFirst()
                    .ifPresent(meant -> origin.warn("is passed on, but is no setting of Spark's; did you mean "
                            + String.join(".", meant) + "?"));
        }
    }

    /** Word by word, since whole keys are so much alike: spark.driver.port and spark.driver.host. */
    private static boolean isSlip(String[] written, String[] known) {
        int at = Arrays.mismatch(written, known);
        return written.length == known.length
                && Arrays.equals(written, at + 1, written.length, known, at + 1, known.length)
                && Spelling.isSlip(written[at], known[at]);
    }

    private static String[] words(String key) {
        return key.split("\\.", -1);
    }
}
