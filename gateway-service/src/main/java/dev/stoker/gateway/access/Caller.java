package dev.stoker.gateway.access;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Who sent a request, as Kubernetes knows them.
 *
 * @param user absent where access control is off
 */
public record Caller(
        @Nullable String user, @Nullable String uid, List<String> groups, Map<String, List<String>> extra) {

    public static final Caller ANYONE = new Caller(null, null, List.of(), Map.of());
}
