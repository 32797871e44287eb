package dev.stoker.gateway.resources.model;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The last generation of an object that Stoker handled, and the result. Kafka knows an object only while it has an
 * application; the claim tells the other cases apart: not yet seen, refused, run and removed, or left by an operator.
 *
 * @param uid the object's own, so that a copy of the object does not inherit the claim
 * @param digest {@link SparkObjectSpec#digest()} at that generation
 */
public record ClaimAnnotation(Disposition disposition, String uid, long generation, String digest) {
    public static final String NAME = "stoker.dev/claim";
    private static final Pattern TEXT = Pattern.compile("(accepted|refused|inherited)/([^/]+)/([0-9]{1,18})/([^/]+)");

    /** What became of that generation. */
    public enum Disposition {
        ACCEPTED,
        REFUSED,
        /** An operator had started it. */
        INHERITED
    }

    static Optional<ClaimAnnotation> parse(String text) {
        Matcher parts = TEXT.matcher(text);
        return parts.matches()
                ? Optional.of(new ClaimAnnotation(
                        Disposition.valueOf(parts.group(1).toUpperCase(Locale.ROOT)),
                        parts.group(2),
                        Long.parseLong(parts.group(3)),
                        parts.group(4)))
                : Optional.empty();
    }

    /** The annotation's value. */
    public String text() {
        return disposition.name().toLowerCase(Locale.ROOT) + "/" + uid + "/" + generation + "/" + digest;
    }
}
