package dev.stoker.gc.lifecycle.context;

import dev.stoker.engine.Answer;
import dev.stoker.engine.Counters;
import dev.stoker.engine.Sender;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.AttemptId;
import dev.stoker.events.ExecutorSample;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.Topic;
import dev.stoker.events.Usage;
import dev.stoker.gc.lifecycle.model.Application;
import dev.stoker.gc.lifecycle.model.Definition;
import dev.stoker.gc.lifecycle.model.Intent;
import dev.stoker.gc.lifecycle.model.RetryCounts;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.Seat;
import dev.stoker.gc.lifecycle.status.StatusDocument;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An {@link Application} while the rules change it, during one decision. */
public final class WorkingCopy {
    public final ReconcileContext context;
    public Definition definition;
    public Intent intent;
    public RetryCounts retryCounts;
    public List<Attempt> earlier;
    public @Nullable Run run;
    public @Nullable Usage earlierUsage;
    public @Nullable List<ExecutorSample> executorTimeline;
    public @Nullable Seat seat;

    /** Like the time to wake, it is found anew by every decision. */
    public @Nullable String heldBack;

    private Counters counters;
    private Instant updatedAt;

    public WorkingCopy(ReconcileContext context, Application from) {
        this.context = context;
        this.definition = from.definition();
        this.intent = from.intent();
        this.retryCounts = from.retryCounts();
        this.earlier = from.earlier();
        this.run = from.run();
        this.earlierUsage = from.earlierUsage();
        this.executorTimeline = from.executorTimeline();
        this.seat = from.seat();
        this.counters = from.counters();
        this.updatedAt = from.updatedAt();
    }

    public Application snapshot() {
        return new Application(
                definition,
                intent,
                run,
                earlier,
                retryCounts,
                counters,
                updatedAt,
                context.tx.wakeAt(),
                heldBack,
                earlierUsage,
                executorTimeline,
                seat);
    }

    /** The application at its next revision. */
    public Application revise() {
        counters = counters.nextRevision();
        updatedAt = context.now;
        return snapshot();
    }

    public long revision() {
        return counters.revision();
    }

    /** The number of the current or last attempt. */
    public int attempt() {
        return counters.attempt();
    }

    public AttemptId advanceTo(int attempt) {
        counters = counters.atAttempt(attempt);
        return new AttemptId(context.key.namespace(), context.key.name(), definition.uid(), attempt);
    }

    /** The attempt that has not ended, if there is one. */
    public @Nullable Run live() {
        return run != null && run.termination() == null ? run : null;
    }

    public boolean driverGone() {
        return run == null || run.removed();
    }

    public void order(Run.Order order) {
        if (run != null) {
            run = run.ordered(order, context.now);
        }
    }

    public Answer answer(Result result, String message) {
        return new Answer(result, message, definition.uid());
    }

    /**
     * Refuses a request from anyone but the owner. An application belongs to the custom resource that made it, or to no one.
     *
     * @param cure what to do if a custom resource is the owner
     */
    public Answer ownedElsewhere(String cure) {
        ResourceRef owner = definition.resource();
        return answer(
                Result.CONFLICT,
                owner == null
                        ? context.key
                                + " was submitted by HTTP or Kafka, and no SparkApplication object owns it. Delete it with the stoker command, or choose another name."
                        : context.key + " belongs to a SparkApplication object of " + owner.group() + ": " + cure
                                + ".");
    }

    public Answer beingDeleted() {
        return answer(Result.CONFLICT, context.key + " is being deleted. Submit it again to run it.");
    }

    /** Adds a line to the history. */
    public void note(String reason, String message) {
        event(reason, message, false, null);
    }

    public void note(String reason, String message, Sender sender) {
        event(reason, message, false, sender);
    }

    public void warn(String reason, String message) {
        event(reason, message, true, null);
    }

    /** Closes the history. A late pod of its attempts is then a stray. */
    public void depart(String message) {
        note("Removed", message);
        context.tx.recordRemoval(definition.uid(), definition.resource(), counters);
    }

    private void event(String reason, String message, boolean warning, @Nullable Sender sender) {
        counters = counters.nextEvent();
        context.tx.publish(
                Topic.EVENTS,
                new ApplicationEvent(
                        context.key.namespace(),
                        context.key.name(),
                        definition.uid(),
                        counters.sequence(),
                        context.now,
                        reason,
                        message,
                        StatusDocument.state(snapshot()),
                        counters.attempt(),
                        warning,
                        sender == null ? null : sender.requestId(),
                        sender == null ? null : sender.user()));
    }
}
