package dev.stoker.spec.kubernetes;

import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Node;
import io.fabric8.kubernetes.api.model.Quantity;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Sizes in Spark's notation and in Kubernetes', which people mix up. Neither system's parser takes the other's units,
 * and Spark's would bring all of Spark into every service.
 */
public final class Sizes {
    private static final String UNITS = "kmgtp";
    private static final Pattern MEMORY =
            Pattern.compile("([0-9]{1,15}(?:\\.[0-9]{1,9})?) ?(?:([kmgtp])i?b?|(b))?", Pattern.CASE_INSENSITIVE);
    private static final Pattern QUANTITY = Pattern.compile(
            "\\+?([0-9]{1,20}(\\.[0-9]{0,9})?|\\.[0-9]{1,9})([KMGTPE]i|[numkMGTPE]|[eE][+-]?[0-9]{1,2})?");

    /** With more digits, it is how Kubernetes itself prints a size such as 1.1Gi. */
    private static final Pattern MILLI = Pattern.compile("[1-9][0-9]{0,5}m");

    private Sizes() {}

    /** Memory as Spark writes it: {@code 2G}, {@code 2g} and {@code 2Gi} all give {@code 2g}, and 1.5g gives 1536m. */
    public static @Nullable String sparkMemory(String text, Field origin) {
        Matcher size = MEMORY.matcher(text.strip());
        if (!size.matches()) {
            origin.unexpected("a size such as 512m or 2g");
            return null;
        }
        if (size.group(2) == null && size.group(3) == null) {
            origin.fault("%1$s has no unit: write %1$sm for mebibytes or %1$sg for gibibytes".formatted(size.group(1)));
            return null;
        }
        BigDecimal amount = new BigDecimal(size.group(1));
        String unit = size.group(2) == null ? "b" : size.group(2).toLowerCase(Locale.ROOT);
        BigDecimal bytes = amount.multiply(BigDecimal.valueOf(1024).pow(UNITS.indexOf(unit) + 1));
        if (bytes.compareTo(BigDecimal.valueOf(1L << 60)) > 0) {
            origin.unexpected("a size of at most 1024p");
            return null;
        }
        if (amount.stripTrailingZeros().scale() <= 0 && size.group(2) != null) {
            return amount.toBigInteger() + unit;
        }
        return bytes.divide(BigDecimal.valueOf(1 << 20), 0, RoundingMode.CEILING) + "m";
    }

    /** The bytes of a size that {@link #sparkMemory} gave. */
    public static long bytes(String sparkMemory) {
        int last = sparkMemory.length() - 1;
        return Long.parseLong(sparkMemory, 0, last, 10) << (10 * (UNITS.indexOf(sparkMemory.charAt(last)) + 1));
    }

    /** The Kubernetes quantity of a size that {@link #sparkMemory} gave. */
    public static String asQuantity(String sparkMemory) {
        return sparkMemory.toUpperCase(Locale.ROOT) + "i";
    }

    /** A Kubernetes quantity as typed; a size that only Spark would take, such as {@code 2g}, is translated. */
    public static @Nullable String quantity(Field field) {
        String word = field.word();
        if (word == null || QUANTITY.matcher(word).matches()) {
            return word;
        }
        if (!MEMORY.matcher(word).matches()) {
            field.unexpected("a quantity such as 2, 500m or 1Gi");
            return null;
        }
        String memory = sparkMemory(word, field);
        return memory == null ? null : asQuantity(memory);
    }

    /** Warns where a quantity of bytes has Spark's {@code m}, which to Kubernetes is a thousandth. */
    static void checkBytes(Field field) {
        if (field.node() instanceof Node.Scalar scalar
                && MILLI.matcher(scalar.text().strip()).matches()) {
            field.warn("Kubernetes reads %1$sm as thousandths of a byte: write %1$sMi for mebibytes"
                    .formatted(scalar.text().strip().replace("m", "")));
        }
    }

    /** A quantity in thousandths or in whole units, rounded up. Absent, and a fault, unless that is from 1 to {@code most}. */
    public static @Nullable Long amount(Field field, boolean thousandths, String most) {
        String quantity = quantity(field);
        if (quantity == null) {
            return null;
        }
        if (!exceeds(quantity, "0") || exceeds(quantity, most)) {
            field.unexpected("more than 0 and at most " + most);
            return null;
        }
        return new Quantity(quantity)
                .getNumericalAmount()
                .movePointRight(thousandths ? 3 : 0)
                .setScale(0, RoundingMode.CEILING)
                .longValueExact();
    }

    /** Whether this is a Kubernetes quantity. */
    public static boolean isQuantity(String text) {
        return QUANTITY.matcher(text).matches();
    }

    /** Whether one Kubernetes quantity is more than another; false if either is none. */
    public static boolean exceeds(String quantity, String other) {
        try {
            return isQuantity(quantity)
                    && isQuantity(other)
                    && new Quantity(quantity).getNumericalAmount().compareTo(new Quantity(other).getNumericalAmount())
                            > 0;
        } catch (IllegalArgumentException | ArithmeticException unreadable) {
            return false;
        }
    }
}
