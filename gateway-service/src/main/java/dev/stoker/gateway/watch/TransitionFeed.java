package dev.stoker.gateway.watch;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ObjectKey;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.gateway.readmodel.StatusChange;
import dev.stoker.gateway.readmodel.StatusSummary;
import dev.stoker.gateway.readmodel.Transition;
import dev.stoker.gateway.readmodel.TransitionLog;
import dev.stoker.gateway.readmodel.WatchPosition;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Works out what one stream of transitions sends next. All that it has is a position in the log, so a reader that is
 * live, slow or resuming gets the same events, and a slow one costs no memory.
 */
final class TransitionFeed implements Feed {

    private static final int CHUNK_BYTES = 64 * 1024;

    private final TransitionLog log;
    private final TransitionFilter filter;
    private final Predicate<String> visible;
    private final Clock clock;
    private final String topic;
    private WatchPosition position;
    private boolean begun;
    private boolean synced;

    /** @param visible whether the reader may see a namespace; it may block */
    TransitionFeed(
            TransitionLog log, TransitionFilter filter, Predicate<String> visible, WatchPosition from, Clock clock) {
        this.log = log;
        this.filter = filter;
        this.visible = visible;
        this.clock = clock;
        this.topic = TransitionId.topicOf(log);
        this.position = from;
    }

    /** The 410 for a reader that would miss transitions. */
    static ProblemException gone(String why) {
        return new ProblemException(
                410,
                "The stream cannot go on from this position: " + why + ". Connect without Last-Event-ID and since,"
                        + " and then list the applications to learn their states.");
    }

    static ProblemException tooOld() {
        return gone("it is too old, and the gateway keeps the newest transitions of " + TransitionLog.KEPT.toDays()
                + " days at most");
    }

    /** A transition waits for its application's first status. Any other wait ends with the next event or heartbeat. */
    @Override
    public boolean offer(StatusChange change) {
        StatusSummary before = change.before();
        StatusSummary after = change.after();
        return (before == null || after == null || !before.uid().equals(after.uid())) && filter.covers(change.key());
    }

    @Override
    public boolean offer(ApplicationEvent event) {
        return filter.covers(new ObjectKey(ObjectKey.APPLICATIONS, event.namespace(), event.name()));
    }

    @Override
    public byte[] next(boolean heartbeat) {
        ServerSentEvents events = new ServerSentEvents();
        Map<String, Boolean> verdicts = new HashMap<>();
        while (events.size() < CHUNK_BYTES) {
            WatchPosition end = log.end();
            TransitionLog.Logged next = log.after(position).orElse(null);
            // After the read, since the log may drop more at any time.
            if (!log.reachesBackTo(position)) {
                throw tooOld();
            }
            if (next == null) {
                position = position.with(end);
                if (!synced) {
                    events.event("synced", id(), null);
                    synced = true;
                }
                break;
            }
            Transition transition = next.transition();
            boolean wanted =
                    filter.admits(transition) && verdicts.computeIfAbsent(transition.namespace(), visible::test);
            if (wanted && next.early()) {
                break;
            }
            position = position.with(next.partition(), next.offset());
            if (wanted && filter.selects(transition, next.application())) {
                events.event("transition", id(), transition);
            }
        }
        if ((heartbeat || !begun) && events.size() == 0) {
            events.heartbeat(id());
        }
        begun = true;
        return events.bytes();
    }

    private String id() {
        return TransitionId.text(topic, position, clock.instant());
    }
}
