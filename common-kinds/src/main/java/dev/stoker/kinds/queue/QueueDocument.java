package dev.stoker.kinds.queue;

import dev.stoker.events.QueueStatus;
import dev.stoker.events.QueueStatus.Limits;
import java.util.List;

/** A queue as its users see it. */
final class QueueDocument {
    private static final String COUNTING = "The queue admits none until it has counted the applications that run.";

    private QueueDocument() {}

    static QueueStatus of(Limits limits, QueueState state) {
        List<String> next = state.front().stream()
                .map(waiter -> waiter.member().key().name())
                .toList();
        String message = state.census() != null
                ? COUNTING
                : next.isEmpty()
                        ? "No application waits."
                        : "The next application waits. " + whyWaiting(limits, state, 0);
        return new QueueStatus(limits, state.running(), state.used(), state.waiting(), next, message.strip());
    }

    /** @param place in the front, from 0 */
    static String whyWaiting(Limits limits, QueueState state, int place) {
        if (state.census() != null) {
            return COUNTING;
        }
        String lacks = Room.of(limits, state)
                .lacks(state.front().get(place).member().claim().charge());
        return lacks.isEmpty() && place > 0
                ? "It would fit, but " + state.front().get(0).member().key().name() + " goes first."
                : lacks;
    }
}
