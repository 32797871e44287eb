package dev.stoker.gateway.readmodel;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The recent changes of applications' states, in memory, by their places on the events topic. Every replica finds the
 * same changes at the same offsets, so a position in this log holds on any of them, and after a rebuild.
 *
 * <p>Past its age or size it drops the oldest changes and notes how far that went, so that no reader skips one unawares.
 */
public final class TransitionLog {

    /** How long a change is kept. */
    public static final Duration KEPT = Duration.ofDays(7);

    static final long MAX_BYTES = 32 * 1024 * 1024;
    private static final int ENTRY_BYTES = 200;

    /** Statuses are on another topic, so for a moment an application's first is not there yet, or its last is gone. */
    private static final Duration STATUS_LAG = Duration.ofMinutes(1);

    /**
     * A change, and where it is.
     *
     * @param application absent where its status has not been read
     * @param early whether its status is about to be read, so that the reader should wait for it
     */
    public record Logged(
            Transition transition, @Nullable StatusSummary application, boolean early, int partition, long offset) {}

    /** What the changes of one uid share. */
    private static final class TrackedApplication {
        final ObjectKey key;
        final String uid;
        final StateTracker tracker = new StateTracker();

        @Nullable
        StatusSummary archived;

        @Nullable
        Instant missedSince;

        TrackedApplication(ObjectKey key, String uid) {
            this.key = key;
            this.uid = uid;
        }
    }

    private record Entry(
            TrackedApplication application,
            long sequence,
            Instant at,
            State state,
            @Nullable State previousState,
            @Nullable Reason reason,
            String message,
            int attempt,
            int partition,
            long offset) {

        int bytes() {
            return ENTRY_BYTES + message.length();
        }
    }

    private final StatusIndex statuses;
    private final Clock clock;
    private final Map<String, TrackedApplication> applications = new HashMap<>();
    private final Map<Integer, NavigableMap<Long, Entry>> partitions = new HashMap<>();
    private WatchPosition start = WatchPosition.START;
    private WatchPosition end = WatchPosition.START;
    private long bytes;
    private String topicId = "";

    TransitionLog(StatusIndex statuses, Clock clock) {
        this.statuses = statuses;
        this.clock = clock;
    }

    /** Forgets all, to be filled from the beginning of the topic that has this id. */
    synchronized void startOver(String id) {
        topicId = id;
        applications.clear();
        partitions.clear();
        start = WatchPosition.START;
        end = WatchPosition.START;
        bytes = 0;
    }

    /** Takes an event. One that it has had is passed over, since a batch may be handed in again. */
    synchronized void append(ApplicationEvent event, int partition, long offset) {
        if (end.includes(partition, offset)) {
            return;
        }
        end = end.with(partition, offset);
        TrackedApplication application = applications.get(event.uid());
        if (application == null) {
            application = track(event);
            applications.put(application.uid, application);
        }
        State before = application.tracker.state();
        if (application.tracker.advance(event)) {
            Entry entry = new Entry(
                    application,
                    event.sequence(),
                    event.at(),
                    event.state(),
                    before,
                    application.tracker.reason(),
                    event.message(),
                    // gc writes the first event just before it numbers the attempt that it accepts.
                    event.state() == State.ACCEPTED ? Math.max(1, event.attempt()) : event.attempt(),
                    partition,
                    offset);
            partitions.computeIfAbsent(partition, absent -> new TreeMap<>()).put(offset, entry);
            bytes += entry.bytes();
            trim();
        }
    }

    /** Takes the last status of an application that was removed. */
    synchronized void archive(StatusSummary last) {
        TrackedApplication application = applications.remove(last.uid());
        if (application != null) {
            application.archived = last;
        }
    }

    /** Kafka's id of the topic. Offsets mean nothing on another. */
    public synchronized String topicId() {
        return topicId;
    }

    /** How far the events have been read. */
    public synchronized WatchPosition end() {
        return end;
    }

    /** Whether no change after this position has been dropped. */
    public synchronized boolean reachesBackTo(WatchPosition position) {
        return position.includes(start);
    }

    /** The oldest change after a position. Those of one application are on one partition, and so keep their order. */
    public synchronized Optional<Logged> after(WatchPosition position) {
        return oldestAfter(position).map(this::logged);
    }

    private Optional<Entry> oldestAfter(WatchPosition position) {
        return partitions.entrySet().stream()
                .map(partition -> partition.getValue().ceilingEntry(position.next(partition.getKey())))
                .filter(Objects::nonNull)
                .map(Map.Entry::getValue)
                .min(Comparator.comparing(Entry::at));
    }

    private void trim() {
        Instant horizon = clock.instant().minus(KEPT);
        while (true) {
            Entry oldest = oldestAfter(start).orElse(null);
            if (oldest == null || (bytes <= MAX_BYTES && !oldest.at().isBefore(horizon))) {
                return;
            }
            Objects.requireNonNull(partitions.get(oldest.partition())).remove(oldest.offset());
            start = start.with(oldest.partition(), oldest.offset());
            bytes -= oldest.bytes();
        }
    }

    /** Shares the index's key and uid where it can, since one of these stays in memory for each application. */
    private TrackedApplication track(ApplicationEvent event) {
        ObjectKey key = new ObjectKey(ObjectKey.APPLICATIONS, event.namespace().intern(), event.name());
        StatusSummary known = current(key, event.uid());
        return known == null
                ? new TrackedApplication(key, event.uid())
                : new TrackedApplication(known.key(), known.uid());
    }

    private @Nullable StatusSummary current(ObjectKey key, String uid) {
        StatusSummary found = statuses.find(key);
        return found != null && found.uid().equals(uid) ? found : null;
    }

    private Logged logged(Entry entry) {
        TrackedApplication of = entry.application();
        StatusSummary summary = of.archived != null ? of.archived : current(of.key, of.uid);
        Transition transition = new Transition(
                of.key.namespace(),
                of.key.name(),
                of.uid,
                entry.sequence(),
                entry.at(),
                entry.state(),
                entry.previousState(),
                entry.reason(),
                entry.message(),
                entry.attempt(),
                summary == null ? Map.of() : summary.labels());
        Instant now = clock.instant();
        of.missedSince = summary == null ? Objects.requireNonNullElse(of.missedSince, now) : null;
        boolean early = of.missedSince != null && now.isBefore(of.missedSince.plus(STATUS_LAG));
        return new Logged(transition, summary, early, entry.partition(), entry.offset());
    }
}
