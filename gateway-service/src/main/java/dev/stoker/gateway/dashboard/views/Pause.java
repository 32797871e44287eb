package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.Reason;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A stretch of time between two attempts, and why no driver ran in it. */
record Pause(Cause cause, Instant from, Instant to) {

    /** What each event that can fall between two attempts begins. */
    private static final Map<String, Cause> BEGUN_BY = Map.of(
            "Restarting", Cause.BACKOFF,
            "Queued", Cause.QUEUED,
            "SuspendRequested", Cause.SUSPENDED,
            "Suspended", Cause.SUSPENDED,
            "Succeeded", Cause.ENDED,
            "Failed", Cause.ENDED,
            "Stopped", Cause.ENDED);

    /** The style sheet's class, and the words before the length. */
    enum Cause {
        BACKOFF("backoff", "Backoff of"),
        SUSPENDED("suspended", "Suspended for"),
        QUEUED("between", "Queued for"),
        ENDED("between", "Restarted after"),
        UNKNOWN("between", "Next attempt after");

        final String style;
        final String label;

        Cause(String style, String label) {
            this.style = style;
            this.label = label;
        }
    }

    /**
     * Divides the time from an attempt's end to the next one's request. An attempt's reason does not tell a retry from a
     * restart by hand, so that takes the events, which a removed or long-lived application may have lost.
     *
     * @param scheduled whether {@code to} is the time of a retry that is still to come
     */
    static List<Pause> after(
            Attempt attempt, Instant from, Instant to, boolean scheduled, List<ApplicationEvent> events) {
        Cause cause =
                scheduled ? Cause.BACKOFF : attempt.reason() == Reason.SUSPENDED ? Cause.SUSPENDED : Cause.UNKNOWN;
        List<Pause> pauses = new ArrayList<>();
        Instant start = from;
        for (ApplicationEvent event : events) {
            Cause next = BEGUN_BY.get(event.reason());
            if (next == null
                    || next == cause
                    || event.attempt() != attempt.number()
                    || event.at().isAfter(to)) {
                continue;
            }
            if (cause != Cause.UNKNOWN && event.at().isAfter(start)) {
                pauses.add(new Pause(cause, start, event.at()));
                start = event.at();
            }
            cause = next;
        }
        pauses.add(new Pause(cause, start, to));
        return pauses;
    }
}
