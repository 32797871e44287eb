package dev.stoker.watcher.cluster;

import dev.stoker.watcher.evidence.PodEvent;
import dev.stoker.watcher.evidence.Signal;
import dev.stoker.watcher.rules.DisruptionRules;
import dev.stoker.watcher.rules.PendingReason;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.MicroTime;
import io.fabric8.kubernetes.api.model.ObjectReference;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reduces a Kubernetes Event to what it says about a pod. */
public final class EventReader {
    /** Leaves out at the server what is said of every pod in the cluster, which is most of all Events. */
    static final String SELECTOR =
            "involvedObject.kind=Pod,reason!=Scheduled,reason!=Pulled,reason!=Created,reason!=Started,reason!=Killing";

    private EventReader() {}

    /** Empty for an Event that no rule has a use for. */
    public static Optional<PodEvent> read(Event event) {
        ObjectReference pod = event.getInvolvedObject();
        if (pod == null || !"Pod".equals(pod.getKind())) {
            return Optional.empty();
        }
        Signal signal = new Signal(
                "Warning".equals(event.getType()) ? Signal.Source.WARNING_EVENT : Signal.Source.NORMAL_EVENT,
                StatusText.head(event.getReason()),
                StatusText.head(event.getMessage()),
                lastSaid(event),
                event.getRelated() == null ? null : path(event.getRelated(), event));
        // A cancellation matches no rule, but must displace the taint manager's earlier Event of the same reason.
        boolean useful = DisruptionRules.isRelevant(signal)
                || PendingReason.isRelevant(signal)
                || signal.reason().equals("TaintManagerEviction");
        String uid = StatusText.head(pod.getUid());
        return useful ? Optional.of(new PodEvent(uid.isEmpty() ? path(pod, event) : uid, signal)) : Optional.empty();
    }

    /** Each generation of the Events API fills other fields. */
    private static @Nullable Instant lastSaid(Event event) {
        return Stream.of(
                        event.getSeries() == null
                                ? null
                                : text(event.getSeries().getLastObservedTime()),
                        event.getLastTimestamp(),
                        text(event.getEventTime()),
                        event.getMetadata().getCreationTimestamp())
                .map(StatusText::time)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static @Nullable String text(@Nullable MicroTime time) {
        return time == null ? null : time.getTime();
    }

    private static String path(ObjectReference object, Event event) {
        String namespace = object.getNamespace() == null ? event.getMetadata().getNamespace() : object.getNamespace();
        return namespace + "/" + object.getName();
    }
}
