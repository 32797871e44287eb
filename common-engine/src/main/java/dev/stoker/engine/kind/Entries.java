package dev.stoker.engine.kind;

import dev.stoker.engine.Store;
import dev.stoker.engine.Transaction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An object's own sorted table, for what is too large to be read and written by every decision. It is removed with the
 * object. Names are ASCII, and each value is a record whose JSON is a stored format.
 */
public final class Entries {
    private final Transaction tx;
    private final String prefix;

    Entries(Transaction tx) {
        this.tx = tx;
        this.prefix = tx.key() + "/entry/";
    }

    public <T extends Record> @Nullable T get(String name, Class<T> type) {
        return tx.read(Store.RECEIPTS, prefix + name, type);
    }

    public void put(String name, Record value) {
        tx.write(Store.RECEIPTS, prefix + name, value);
    }

    public void remove(String name) {
        tx.write(Store.RECEIPTS, prefix + name, null);
    }

    /** The first names that begin with {@code start} and come after {@code after}, in order. */
    public List<String> names(String start, String after, int limit) {
        return tx.keys(Store.RECEIPTS, prefix + start, prefix + after, limit).stream()
                .map(key -> key.substring(prefix.length()))
                .toList();
    }

    public void clear() {
        names("", "", Integer.MAX_VALUE).forEach(this::remove);
    }
}
