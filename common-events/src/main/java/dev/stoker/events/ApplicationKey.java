package dev.stoker.events;

import java.util.Optional;

/** An application's identity among the live ones, and as {@code namespace/name} the key of its records. */
public record ApplicationKey(String namespace, String name) {

    /** Reads {@code namespace/name}. */
    public static Optional<ApplicationKey> parse(String key) {
        int slash = key.indexOf('/');
        return slash > 0 && slash < key.length() - 1 && slash == key.lastIndexOf('/')
                ? Optional.of(new ApplicationKey(key.substring(0, slash), key.substring(slash + 1)))
                : Optional.empty();
    }

    @Override
    public String toString() {
        return namespace + "/" + name;
    }
}
