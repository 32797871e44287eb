package dev.stoker.sandbox.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The objects of one kind, their recent changes, and who watches them. A watch that starts from a version gets every
 * later change once and in order, or is refused with 410. Stored objects are never modified.
 */
final class ObjectCollection {
    static final int HISTORY = 2000;

    private final NavigableMap<String, ObjectNode> objects = new TreeMap<>();
    private final Deque<Change> history = new ArrayDeque<>();
    private final List<Watch> watches = new CopyOnWriteArrayList<>();
    private long completeSince;

    /** For a removal, {@code after} is the last state with the removal's version. */
    private record Change(long version, @Nullable ObjectNode before, ObjectNode after, boolean removed) {}

    private record Watch(Selector selector, WatchListener listener) {
        void tell(Change change) {
            boolean was = change.before() != null && selector.matches(change.before());
            boolean is = !change.removed() && selector.matches(change.after());
            if (was || is) {
                listener.changed(!was ? "ADDED" : is ? "MODIFIED" : "DELETED", change.after());
            }
        }
    }

    ObjectCollection(long version) {
        this.completeSince = version;
    }

    @Nullable
    ObjectNode get(ObjectAddress key) {
        return objects.get(place(key));
    }

    List<ObjectNode> list(Selector selector) {
        return objects.values().stream().filter(selector::matches).toList();
    }

    void restore(ObjectAddress key, ObjectNode object) {
        objects.put(place(key), object);
    }

    void put(ObjectAddress key, ObjectNode object, long version) {
        announce(new Change(version, objects.put(place(key), object), object, false));
    }

    void remove(ObjectAddress key, ObjectNode last, long version) {
        announce(new Change(version, objects.remove(place(key)), last, true));
    }

    /** From version 0, a watch starts with the present objects. Returns what ends it. */
    Runnable watch(Selector selector, long from, WatchListener listener) {
        Watch watch = new Watch(selector, listener);
        if (from == 0) {
            list(selector).forEach(object -> listener.changed("ADDED", object));
        } else if (from < completeSince) {
            throw new ApiException(410, "Expired", "too old resource version: " + from + " (" + completeSince + ")");
        } else {
            history.stream().filter(change -> change.version() > from).forEach(watch::tell);
        }
        watches.add(watch);
        return () -> watches.remove(watch);
    }

    private void announce(Change change) {
        history.addLast(change);
        if (history.size() > HISTORY) {
            completeSince = history.removeFirst().version();
        }
        watches.forEach(watch -> watch.tell(change));
    }

    private static String place(ObjectAddress key) {
        return key.namespace() + "/" + key.name();
    }
}
