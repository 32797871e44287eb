package dev.stoker.gc.lifecycle;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.AttemptId;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.Topic;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The working copy of an {@link Application} during one decision. */
final class Draft {
    final Step step;
    Definition definition;
    Course course;
    Tally tally;
    List<Attempt> earlier;

    @Nullable
    Run run;

    /** Like the time to wake, it is found anew by every decision. */
    @Nullable
    String heldBack;

    private Counters counters;
    private Instant updatedAt;
    private @Nullable Instant wakeAt;

    Draft(Step step, Application from) {
        this.step = step;
        this.definition = from.definition();
        this.course = from.course();
        this.tally = from.tally();
        this.earlier = from.earlier();
        this.run = from.run();
        this.counters = from.counters();
        this.updatedAt = from.updatedAt();
    }

    Application freeze() {
        return new Application(definition, course, run, earlier, tally, counters, updatedAt, wakeAt, heldBack);
    }

    /** The application at its next revision. */
    Application revise() {
        counters = new Counters(counters.revision() + 1, counters.sequence(), counters.attempt());
        updatedAt = step.now;
        return freeze();
    }

    /** The number of the current or last attempt. */
    int attempt() {
        return counters.attempt();
    }

    AttemptId advanceTo(int attempt) {
        counters = new Counters(counters.revision(), counters.sequence(), attempt);
        return new AttemptId(step.key.namespace(), step.key.name(), definition.uid(), counters.attempt());
    }

    /** The attempt that has not ended, if there is one. */
    @Nullable
    Run live() {
        return run != null && run.ending() == null ? run : null;
    }

    boolean driverGone() {
        return run == null || run.removed();
    }

    void order(Run.Order order) {
        if (run != null) {
            run = run.ordered(order, step.now);
        }
    }

    /** Whether that time has come. If not, the application is woken then, so no rule can lack its timer. */
    boolean reached(Instant time) {
        if (!step.now.isBefore(time)) {
            return true;
        }
        if (wakeAt == null || time.isBefore(wakeAt)) {
            wakeAt = time;
        }
        return false;
    }

    /** Adds a line to the history. */
    void note(String reason, String message) {
        event(reason, message, false, null);
    }

    void note(String reason, String message, Input.Sender sender) {
        event(reason, message, false, sender);
    }

    void warn(String reason, String message) {
        event(reason, message, true, null);
    }

    /** Closes the history of an application that is removed or replaced. */
    void depart(String message) {
        note("Removed", message);
        ResourceRef resource = definition.resource();
        long generation = resource == null ? 0 : resource.generation();
        step.keep(
                Receipt.Departed.id(definition.uid()),
                new Receipt.Departed(generation, counters, step.now.plus(Receipt.LIFETIME)));
    }

    private void event(String reason, String message, boolean warning, Input.@Nullable Sender sender) {
        counters = new Counters(counters.revision(), counters.sequence() + 1, counters.attempt());
        step.publish(
                Topic.EVENTS,
                new ApplicationEvent(
                        step.key.namespace(),
                        step.key.name(),
                        definition.uid(),
                        counters.sequence(),
                        step.now,
                        reason,
                        message,
                        StatusDocument.state(freeze()),
                        counters.attempt(),
                        warning,
                        sender == null ? null : sender.requestId(),
                        sender == null ? null : sender.user()));
    }
}
