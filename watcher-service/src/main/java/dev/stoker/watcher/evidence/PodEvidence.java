package dev.stoker.watcher.evidence;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a pod: its latest facts, and what must be remembered beside them.
 *
 * @param signals the latest of each source and reason, oldest first
 * @param deletionBegan the earliest that any version gave; shortening the grace period moves it in the pod
 */
@RecordBuilder
public record PodEvidence(
        PodFacts pod, List<Signal> signals, @Nullable Instant deletionBegan, Presence presence)
        implements PodEvidenceBuilder.With {
    private static final int MAX_SIGNALS = 16;
    private static final Comparator<Signal> OLDEST_FIRST =
            Comparator.comparing(Signal::at, Comparator.nullsLast(Comparator.naturalOrder()));

    public enum Presence {
        PRESENT,
        /** Deleted, and the facts are its last. */
        GONE,
        /** Deleted while nobody watched: it may have ended in any way since the facts. */
        VANISHED
    }

    public static PodEvidence of(PodFacts pod) {
        return new PodEvidence(pod, pod.signals(), pod.deletionBegan(), Presence.PRESENT);
    }

    /**
     * With a later version. A condition that is withdrawn was only an intent, and is forgotten; but not once the
     * deletion has begun, since the kubelet then overwrites the condition that Volcano set.
     */
    public PodEvidence with(PodFacts later) {
        Instant began = deletionBegan == null ? later.deletionBegan() : deletionBegan;
        List<Signal> kept = signals.stream()
                .filter(signal -> began != null || signal.isEvent())
                .toList();
        return new PodEvidence(later, merge(kept, later.signals()), began, presence);
    }

    public PodEvidence with(Signal event) {
        return withSignals(merge(signals, List.of(event)));
    }

    public boolean isGone() {
        return presence != Presence.PRESENT;
    }

    public boolean isDeleted() {
        return deletionBegan != null || isGone();
    }

    public Optional<Signal> from(Signal.Source source) {
        return signals.stream().filter(signal -> signal.source() == source).reduce((first, last) -> last);
    }

    /** Both lists as one, with the latest of each source and reason. A list of Events comes in no order of time. */
    public static List<Signal> merge(List<Signal> known, List<Signal> more) {
        if (more.isEmpty()) {
            return known;
        }
        List<Signal> merged = new ArrayList<>();
        Stream.concat(known.stream(), more.stream()).sorted(OLDEST_FIRST).forEach(signal -> {
            merged.removeIf(
                    older -> older.source() == signal.source() && older.reason().equals(signal.reason()));
            merged.add(signal);
        });
        return List.copyOf(merged.subList(Math.max(0, merged.size() - MAX_SIGNALS), merged.size()));
    }
}
