package dev.stoker.gc.lifecycle.deadlines;

import dev.stoker.engine.Output;
import dev.stoker.events.DriverOrder.InspectDriver;
import dev.stoker.events.DriverReport.DriverInspected;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.attempts.Attempts;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.model.PodState;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.Times;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Has the submitter read a pod from the API server before a deadline ends its attempt. The watcher's last report may be
 * old: it may be down, its watch may be frozen, or the namespace may have left its list.
 */
public final class Inspections {
    /** How long an answer counts from when it was asked for. Without a usable one by then, gc asks again. */
    public static final Duration VALIDITY = Duration.ofSeconds(15);

    private Inspections() {}

    /** Whether this very decision was caused by a fresh look at the pod. If not, one is asked for. */
    public static boolean justLooked(WorkingCopy app, Run run) {
        ReconcileContext context = app.context;
        if (context.inspected) {
            return true;
        }
        Run.Inspection last = run.inspection();
        if (last == null || app.context.reached(last.askedAt().plus(VALIDITY))) {
            app.run = run.withInspection(new Run.Inspection(context.now, last == null ? null : waitingAfter(last)));
            InspectDriver order =
                    new InspectDriver(run.id(), run.podName(), run.pod().uid(), run.container(), context.now);
            context.tx.publish(new Output(Topic.DRIVERS, order.key(), order));
            var unused = app.context.reached(context.now.plus(VALIDITY));
        }
        return false;
    }

    public static void take(WorkingCopy app, Run run, DriverInspected report) {
        ReconcileContext context = app.context;
        Run.Inspection asked = run.inspection();
        if (asked == null || run.termination() != null) {
            return;
        }
        // However late, since it ends nothing: a call to a frozen API server fails only when its time is up.
        if (report.trouble() != null) {
            String why = "A deadline has passed, and waits for a look at the pod. " + report.trouble();
            app.run = run.withInspection(new Run.Inspection(asked.askedAt(), context.scrub(why)));
            return;
        }
        if (!asked.askedAt().equals(report.askedAt())
                || context.now.isAfter(asked.askedAt().plus(VALIDITY))) {
            return;
        }
        if (report.ended()) {
            app.run = run.withInspection(new Run.Inspection(
                    asked.askedAt(), "The driver has ended. Waiting for the watcher to report how."));
            return;
        }
        context.inspected = true;
        if (report.podUid() != null && report.startedAt() != null) {
            Run counted = run.withExecutorStats(run.executorStats().peaking(report.executors()));
            app.run =
                    Attempts.observe(app, counted, report.podUid(), sighting(context, run, report, report.startedAt()));
        }
    }

    /** Takes the order off its topic, once no deadline waits for it. */
    public static void withdraw(ReconcileContext context, @Nullable Run before, @Nullable Run after) {
        if (before != null && before.inspection() != null && (after == null || after.inspection() == null)) {
            context.tx.publish(new Output(Topic.DRIVERS, InspectDriver.keyOf(context.key), null));
        }
    }

    private static String waitingAfter(Run.Inspection last) {
        return last.waiting() == null
                ? "A deadline has passed. Waiting for the submitter to look at the driver pod."
                : last.waiting();
    }

    /** Keeps the version, so that the watcher's fuller report of the same change is still taken. */
    private static PodState.Seen sighting(
            ReconcileContext context, Run run, DriverInspected report, Instant startedAt) {
        PodState.Seen last = run.pod().seen();
        Instant known = run.pod().startedAt();
        return new PodState.Seen(
                last == null ? 0 : last.version(),
                run.pod().node(),
                known == null ? Times.within(startedAt, run.requestedAt(), context.now) : known,
                Times.since(last == null ? null : last.readyAt(), report.ready(), context.now),
                report.ready(),
                run.pod().terminatingSince(),
                true,
                null,
                last == null ? null : last.requests(),
                false);
    }
}
