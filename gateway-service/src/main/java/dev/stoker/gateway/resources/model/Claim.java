package dev.stoker.gateway.resources.model;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What Stoker last made of an object, kept in an annotation on it. Kafka knows an object only while it has an
 * application; the claim tells the other cases apart: not yet seen, refused, run and removed, or left by an operator.
 *
 * @param uid the object's own, so that a copy of the object does not inherit the claim
 * @param digest {@link ObjectSpec#digest()} at that generation
 */
public record Claim(Kind kind, String uid, long generation, String digest) {
    public static final String ANNOTATION = "stoker.dev/claim";
    private static final Pattern TEXT = Pattern.compile("(accepted|refused|inherited)/([^/]+)/([0-9]{1,18})/([^/]+)");

    /** What became of that generation. */
    public enum Kind {
        ACCEPTED,
        REFUSED,
        /** An operator had started it. */
        INHERITED
    }

    static Optional<Claim> parse(String text) {
        Matcher parts = TEXT.matcher(text);
        return parts.matches()
                ? Optional.of(new Claim(
                        Kind.valueOf(parts.group(1).toUpperCase(Locale.ROOT)),
                        parts.group(2),
                        Long.parseLong(parts.group(3)),
                        parts.group(4)))
                : Optional.empty();
    }

    /** The annotation's value. */
    public String text() {
        return kind.name().toLowerCase(Locale.ROOT) + "/" + uid + "/" + generation + "/" + digest;
    }
}
