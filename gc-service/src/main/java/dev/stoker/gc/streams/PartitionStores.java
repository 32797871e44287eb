package dev.stoker.gc.streams;

import dev.stoker.engine.Decision;
import dev.stoker.engine.Store;
import dev.stoker.engine.StoreReader;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** One partition's state stores, with its timers. */
final class PartitionStores implements StoreReader {
    private final ProcessingContext context;
    private final Map<Store, KeyValueStore<String, byte[]>> stores = new EnumMap<>(Store.class);
    private final Timers timers;

    /** Of all that the store of receipts holds, only a receipt has this field. */
    private record Expiry(@Nullable Instant expiresAt) {}

    PartitionStores(ProcessingContext context, Timers timers) {
        this.context = context;
        this.timers = timers;
    }

    @Override
    public byte @Nullable [] get(Store store, String key) {
        return store(store).get(key);
    }

    void put(Store store, String key, byte @Nullable [] value) {
        store(store).put(key, value);
    }

    /** Throws a {@link TooLargeException} before it has changed anything. */
    void save(Decision decision, int maxBytes) {
        decision.writes().values().stream()
                .filter(Objects::nonNull)
                .forEach(json -> TooLargeException.check(json, maxBytes, "gc's changelogs"));
        decision.writes().forEach((entry, json) -> put(entry.store(), entry.key(), json));
        decision.cancelledTimers().forEach(timer -> timers.cancel(timer.due(), timer.target()));
        decision.timers().forEach(timer -> timers.set(timer.due(), timer.target()));
    }

    @Override
    public List<String> keys(Store store, String prefix, String after, int limit) {
        List<String> keys = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> entries = store(store).range(StoreReader.first(prefix, after), null)) {
            while (keys.size() < limit && entries.hasNext()) {
                String key = entries.next().key;
                if (!key.startsWith(prefix)) {
                    break;
                }
                keys.add(key);
            }
        }
        return keys;
    }

    void setReceiptTimer(String key) {
        expiry(key).ifPresent(time -> timers.set(time, key));
    }

    /** The receipt may have been renewed since the timer was set. */
    void expireReceipt(String key, Instant now) {
        if (expiry(key).filter(time -> !now.isBefore(time)).isPresent()) {
            put(Store.RECEIPTS, key, null);
        }
    }

    private Optional<Instant> expiry(String key) {
        return Optional.ofNullable(read(Store.RECEIPTS, key, Expiry.class)).map(Expiry::expiresAt);
    }

    private KeyValueStore<String, byte[]> store(Store store) {
        return stores.computeIfAbsent(store, first -> context.getStateStore(store.storeName()));
    }
}
