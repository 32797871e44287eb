package dev.stoker.connectors.kubernetes;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a listener has been told, by uid, so that a new list becomes just the changes that it has missed. A version
 * is noted only after the listener has taken it.
 */
final class KnownVersions<T extends HasMetadata> {
    private record ObjectName(String namespace, String name) {}

    private record ObjectVersion(String uid, String resourceVersion) {}

    private final Informer.Listener<T> listener;
    private final Object listenerLock;
    private final Map<ObjectName, ObjectVersion> delivered = new HashMap<>();

    /** The listener is called under {@code listenerLock}, which the namespaces of one informer share. */
    KnownVersions(Informer.Listener<T> listener, Object listenerLock) {
        this.listener = listener;
        this.listenerLock = listenerLock;
    }

    void changed(T object) {
        ObjectMeta meta = object.getMetadata();
        ObjectName name = new ObjectName(meta.getNamespace().intern(), meta.getName());
        ObjectVersion now = new ObjectVersion(meta.getUid(), meta.getResourceVersion());
        ObjectVersion before = delivered.get(name);
        if (now.equals(before)) {
            return;
        }
        if (before != null && !before.uid().equals(now.uid())) {
            gone(name, before.uid(), null);
        }
        synchronized (listenerLock) {
            listener.onChanged(object);
        }
        delivered.put(name, now);
    }

    void deleted(T last) {
        ObjectMeta meta = last.getMetadata();
        gone(new ObjectName(meta.getNamespace(), meta.getName()), meta.getUid(), last);
    }

    /** Tells of the deletion of all that a complete list does not hold. */
    void retainOnly(Set<String> uids) {
        List<Map.Entry<ObjectName, ObjectVersion>> missing = delivered.entrySet().stream()
                .filter(entry -> !uids.contains(entry.getValue().uid()))
                .map(Map.Entry::copyOf)
                .toList();
        missing.forEach(entry -> gone(entry.getKey(), entry.getValue().uid(), null));
    }

    private void gone(ObjectName name, String uid, @Nullable T last) {
        synchronized (listenerLock) {
            listener.onDeleted(name.namespace(), name.name(), uid, last);
        }
        ObjectVersion known = delivered.get(name);
        if (known != null && known.uid().equals(uid)) {
            delivered.remove(name);
        }
    }
}
