package dev.stoker.gateway.readmodel;

import dev.stoker.engine.kind.KindNames;
import dev.stoker.events.ObjectKey;
import dev.stoker.gateway.ServedKinds;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The index of each kind. They are apart because each kind's watch has a position on that kind's topic. */
@Singleton
class StatusIndexes {
    private final Map<String, StatusIndex> byKind =
            ServedKinds.ALL.stream().collect(Collectors.toUnmodifiableMap(KindNames::route, kind -> new StatusIndex()));

    /** @param kind as in an {@link ObjectKey} */
    StatusIndex of(String kind) {
        return Objects.requireNonNull(byKind.get(kind), kind);
    }

    Collection<StatusIndex> all() {
        return byKind.values();
    }

    boolean contains(ObjectKey key) {
        StatusIndex index = byKind.get(key.kind());
        return index != null && index.find(key) != null;
    }
}
