package dev.stoker.watcher.tracking;

import dev.stoker.watcher.evidence.PodEvent;
import dev.stoker.watcher.evidence.PodEvidence;
import dev.stoker.watcher.evidence.Signal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Events about pods that the tracker does not know: most are about other people's, but one may come before its pod
 * does, or be all that is left of a pod that vanished. The pods that were mentioned longest ago make room.
 */
final class EarlyEvents {
    static final int MAX_PODS = 10_000;

    private final Map<String, List<Signal>> byPod = new LinkedHashMap<>();

    void add(PodEvent event) {
        byPod.put(event.pod(), PodEvidence.merge(take(event.pod()), List.of(event.signal())));
        if (byPod.size() > MAX_PODS) {
            byPod.remove(byPod.keySet().iterator().next());
        }
    }

    List<Signal> take(String pod) {
        return Objects.requireNonNullElse(byPod.remove(pod), List.of());
    }
}
