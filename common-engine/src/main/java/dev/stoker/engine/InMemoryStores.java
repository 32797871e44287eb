package dev.stoker.engine;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Stores that are thrown away afterwards. */
public final class InMemoryStores implements StoreReader {
    private final Map<Decision.Entry, byte @Nullable []> values = new HashMap<>();

    @Override
    public byte @Nullable [] get(Store store, String key) {
        return values.get(new Decision.Entry(store, key));
    }

    public void write(Map<Decision.Entry, byte @Nullable []> writes) {
        writes.forEach((entry, value) -> values.compute(entry, (same, old) -> value));
    }

    public Set<Decision.Entry> entries() {
        return Set.copyOf(values.keySet());
    }
}
