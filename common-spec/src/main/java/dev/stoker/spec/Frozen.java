package dev.stoker.spec;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** Immutable copies with a stable order, so that equal specs have equal JSON. */
final class Frozen {
    private Frozen() {}

    static Map<String, String> sorted(Map<String, String> map) {
        return Collections.unmodifiableSortedMap(new TreeMap<>(map));
    }
}
