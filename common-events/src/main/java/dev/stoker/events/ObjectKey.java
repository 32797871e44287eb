package dev.stoker.events;

import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An object's identity among the live ones, and as text the key of its records: {@code namespace/name} for an
 * application, and {@code /kind/namespace/name} for any other. No namespace has a slash, so the two never meet.
 *
 * @param kind the plural by which the routes name it, such as {@code applications}
 */
public record ObjectKey(String kind, String namespace, String name) {
    public static final String APPLICATIONS = "applications";

    private static final Pattern TEXT = Pattern.compile("(?:/([^/]+)/)?([^/]+)/([^/]+)");

    public static ObjectKey of(ApplicationKey key) {
        return new ObjectKey(APPLICATIONS, key.namespace(), key.name());
    }

    /** Reads what {@link #toString} writes. */
    public static Optional<ObjectKey> parse(String key) {
        Matcher parts = TEXT.matcher(key);
        return parts.matches()
                ? Optional.of(new ObjectKey(
                        Objects.requireNonNullElse(parts.group(1), APPLICATIONS), parts.group(2), parts.group(3)))
                : Optional.empty();
    }

    /** {@code namespace/name}, for messages. */
    public String namespacedName() {
        return namespace + "/" + name;
    }

    @Override
    public String toString() {
        return kind.equals(APPLICATIONS) ? namespacedName() : "/" + kind + "/" + namespacedName();
    }
}
