package dev.stoker.engine;

import dev.stoker.events.RecordJson;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One partition's stores as they were before a decision. */
public interface StoreReader {
    byte @Nullable [] get(Store store, String key);

    /** The first keys that begin with the prefix and come after that key, in order. */
    List<String> keys(Store store, String prefix, String after, int limit);

    default <T> @Nullable T read(Store store, String key, Class<T> type) {
        return parse(get(store, key), type);
    }

    /** The lowest key that {@link #keys} could give. */
    static String first(String prefix, String after) {
        return after.compareTo(prefix) < 0 ? prefix : after + Character.MIN_VALUE;
    }

    /** Reads stored JSON. */
    static <T> @Nullable T parse(byte @Nullable [] json, Class<T> type) {
        try {
            return json == null ? null : RecordJson.mapper().readValue(json, type);
        } catch (IOException e) {
            // Not the cause: Jackson's message may quote a secret value.
            throw new IllegalStateException("A stored " + type.getSimpleName() + " cannot be read: "
                    + e.getClass().getSimpleName());
        }
    }
}
