package dev.stoker.spec.sizing;

import io.fabric8.kubernetes.api.model.Quantity;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Pattern;

/** Reads Kubernetes quantities. */
public final class Quantities {
    /** The exponent is bounded, since arithmetic on {@code 1e999999999} would never end. */
    private static final Pattern QUANTITY = Pattern.compile("\\+?[0-9.]{1,30}([eE][-+]?[0-9]{1,2}|[a-zA-Z]{1,2})?");

    private static final String EXPECTED = "a quantity such as 500m or 2Gi";

    private Quantities() {}

    /** In cores, bytes or pieces, rounded up to thousandths as by the API server. Throws {@link UnreadableSizeException}. */
    public static BigDecimal amount(String field, String quantity) {
        if (!QUANTITY.matcher(quantity).matches()) {
            throw new UnreadableSizeException(field, EXPECTED, quantity);
        }
        try {
            return new Quantity(quantity).getNumericalAmount().setScale(3, RoundingMode.CEILING);
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw new UnreadableSizeException(field, EXPECTED, quantity);
        }
    }

    /** A quantity of bytes in mebibytes, rounded down. */
    public static long mebibytes(String field, String quantity) {
        return amount(field, quantity).min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue() >> 20;
    }
}
