package dev.stoker.engine;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Stores that are thrown away afterwards. */
public final class InMemoryStores implements StoreReader {
    private final NavigableMap<Decision.Entry, byte @Nullable []> values =
            new TreeMap<>(Comparator.comparing(Decision.Entry::store).thenComparing(Decision.Entry::key));

    @Override
    public byte @Nullable [] get(Store store, String key) {
        return values.get(new Decision.Entry(store, key));
    }

    @Override
    public List<String> keys(Store store, String prefix, String after, int limit) {
        return values.tailMap(new Decision.Entry(store, StoreReader.first(prefix, after))).keySet().stream()
                .takeWhile(entry -> entry.store() == store && entry.key().startsWith(prefix))
                .limit(limit)
                .map(Decision.Entry::key)
                .toList();
    }

    public void write(Map<Decision.Entry, byte @Nullable []> writes) {
        writes.forEach((entry, value) -> values.compute(entry, (same, old) -> value));
    }

    public Set<Decision.Entry> entries() {
        return Set.copyOf(values.keySet());
    }
}
