package dev.stoker.submitter.driver;

import dev.stoker.submitter.spark.UnbuildableException;
import io.fabric8.kubernetes.api.model.Quantity;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Reads Kubernetes quantities. */
final class Quantities {
    /** The exponent is bounded, since arithmetic on {@code 1e999999999} would never end. */
    private static final Pattern QUANTITY = Pattern.compile("\\+?[0-9.]{1,30}([eE][-+]?[0-9]{1,2}|[a-zA-Z]{1,2})?");

    private Quantities() {}

    /** In cores, bytes or pieces. */
    static BigDecimal amount(String field, String quantity) {
        String fault = field + ": expected a quantity such as 500m or 2Gi, found \"" + quantity + "\"";
        if (!QUANTITY.matcher(quantity).matches()) {
            throw new UnbuildableException(fault);
        }
        try {
            return new Quantity(quantity).getNumericalAmount();
        } catch (IllegalArgumentException e) {
            throw new UnbuildableException(fault, e);
        }
    }
}
