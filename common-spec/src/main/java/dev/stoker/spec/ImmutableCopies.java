package dev.stoker.spec;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Immutable copies with a stable order, so that equal specs have equal JSON. */
final class ImmutableCopies {
    private ImmutableCopies() {}

    /** Jackson reads an explicit null as a node; here it is absence again. */
    static @Nullable JsonNode copy(@Nullable JsonNode tree) {
        return tree == null || tree.isNull() ? null : tree.deepCopy();
    }

    static Map<String, String> sorted(Map<String, String> map) {
        return Collections.unmodifiableSortedMap(new TreeMap<>(map));
    }
}
