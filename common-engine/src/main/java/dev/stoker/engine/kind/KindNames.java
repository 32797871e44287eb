package dev.stoker.engine.kind;

import dev.stoker.events.Topic;
import java.util.Set;

/**
 * How a kind is known from outside.
 *
 * @param group its API group, such as {@code stoker.dev}
 * @param kind as a manifest has it, such as {@code SparkQueue}
 * @param plural its resource in Kubernetes and in RBAC, such as {@code sparkqueues}
 * @param route the segment after {@code /api/v1/}, and the kind in its {@link dev.stoker.events.ObjectKey keys}. It is stored, and must stay
 * @param statusTopic a compacted topic
 * @param actions what can be asked of one besides its deletion, each the last segment of a route
 */
public record KindNames(
        String group,
        String version,
        String kind,
        String plural,
        String route,
        Topic statusTopic,
        Set<String> actions) {

    public String apiVersion() {
        return group + "/" + version;
    }
}
